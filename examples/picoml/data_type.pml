(* A `type` declaration puts its constructors into the context. *)
type 'a maybe = Nothing | Just of 'a;;
match Just 3 with Just n -> n > 0 || false | _ -> false
