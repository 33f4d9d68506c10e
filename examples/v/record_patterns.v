// One field that differs is enough to pass over an arm; try `--eval`.
match {hour: 9, minute: 30} with
| {hour: 9, minute: 0} -> 1
| {hour: 12, ...} -> 2
| _ -> 3
