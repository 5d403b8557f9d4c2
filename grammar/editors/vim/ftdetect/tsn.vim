autocmd BufNewFile,BufRead *.tsn setfiletype tsn
