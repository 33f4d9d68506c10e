(* Well-typed, yet evaluation gets stuck; try `--eval`. *)
1 + hd []
