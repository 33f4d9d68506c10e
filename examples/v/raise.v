// `raise` is a value, and whatever needs more than that gives `raise` too; try `--eval`.
(raise 1, get #a raise, #a 1 raise, get raise 1, get (fn old => fn r => (old, r)) 1)
