// An arm is taken if its pattern matches and its guard is true; try `--eval`.
match (3, false) with
| (0, _) when true -> 0
| (_, true) -> 1
| (n, _) when n > 5 -> 2
| (3, false) when true -> 3
