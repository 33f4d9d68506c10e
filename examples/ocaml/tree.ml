(* A variant type with a parameter. *)
type 'a tree = Leaf | Node of 'a tree * 'a
let grow t = match t with Leaf -> Leaf | Node (_, x) -> Node (t, x)
