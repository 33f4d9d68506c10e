// A pattern that does not match gives `raise`; try `--eval`.
(let 1 = 2 in 3, (fn 1 => 2) raise, match 1 with 2 -> 3, match 1 with _ when raise -> 2)
