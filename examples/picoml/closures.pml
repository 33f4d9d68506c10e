(* A function keeps the environment it was written in; try `--eval`. *)
let step = ~1;;
let next = fun n -> n + step;;
let step = 100 in next step
