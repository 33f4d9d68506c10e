(* A constructor can hold a tuple, and a pattern can name its fields. *)
type colour = Rgb of int * int * int;;
match Rgb (0, 128, 255) with Rgb (red, _, _) -> red > 0 && true
