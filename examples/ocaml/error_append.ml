(* `::` puts one element before a list; joining two lists takes `@`. *)
let rec reverse = function
  | [] -> []
  | x :: rest -> reverse rest :: [x]
