" Highlighting of tsnc's .tsn specs, for Vim and Neovim.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

" Matches, and not `syntax keyword`, so that `row.link` and `flow = ...` stay plain names.
syntax match tsnDeclaration /\v<(network|host|bridge|link|flow|schedule|element|minimize)>/
syntax match tsnDeclaration /\v<(task|chain|constraint)>(\s*\()@!/
syntax match tsnDefinition /\v<(import|param|let|template|use)>/
syntax match tsnControl /\v<(for|in|if|else)>/
syntax match tsnLogic /\v<(and|or|not)>/
syntax match tsnBoolean /\v<(true|false)>/
syntax match tsnCall /\v<(%(if|else|in|and|or|not|use)>)@!\K\k*\ze\(/
syntax match tsnAttribute /\v<\K\k*\ze\s*\=\=@!/
syntax match tsnMember /\v\.@1<!\.\K\k*/
syntax match tsnArrow /<\?->/
syntax match tsnNumber /\v(<\d[0-9_]*(\.\d[0-9_]*)?|\.@1<!\.\d[0-9_]*)([eE][-+]?\d+)?(\K\k*(\/s>)?)?/
syntax match tsnString /\v"([^"\\]|\\.)*"?/
syntax match tsnComment /#.*/ contains=@Spell

highlight default link tsnDeclaration Type
highlight default link tsnDefinition Keyword
highlight default link tsnControl Statement
highlight default link tsnLogic Operator
highlight default link tsnBoolean Boolean
highlight default link tsnCall Function
highlight default link tsnAttribute Identifier
highlight default link tsnArrow Operator
highlight default link tsnNumber Number
highlight default link tsnString String
highlight default link tsnComment Comment

let b:current_syntax = 'tsn'
