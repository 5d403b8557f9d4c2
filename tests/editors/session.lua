-- A modeler's session in Neovim, on the open spec. Writes what the editor showed to seen.json.
local seen = {}

local function await(condition)
  assert(vim.wait(200000, condition, 10), "the server did not answer")
end

local function diagnostics(count)
  await(function() return #vim.diagnostic.get(0) == count end)
  return vim.diagnostic.get(0)
end

local function text_under(place)
  return vim.api.nvim_buf_get_text(0, place.lnum, place.col, place.end_lnum, place.end_col, {})[1]
end

local function ask(method)
  local params = vim.lsp.util.make_position_params()
  return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 200000)[1].result
end

local function run()
  local fault = diagnostics(1)[1]
  seen.underlined = text_under(fault)
  vim.api.nvim_buf_set_text(0, fault.lnum, fault.col, fault.end_lnum, fault.end_col, { "tür" })
  diagnostics(0)

  vim.fn.search([[= \zsperiod]])
  seen.hover = ask("hover").contents.value
  local line = vim.fn.line(".")
  vim.cmd("normal gd")
  await(function() return vim.fn.line(".") ~= line end)
  seen.definition = vim.fn.getline("."):sub(vim.fn.col("."))

  vim.fn.search([[{ cyc\zsle]])
  seen.completions = vim.tbl_map(function(item) return item.label end, ask("completion").items)
end

seen.failure = select(2, pcall(run))
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
vim.cmd("qall!")
