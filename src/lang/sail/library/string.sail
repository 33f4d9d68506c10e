$include <arith.sail>

val eq_string : (string, string) -> bool
overload operator == = {eq_string}

val concat_str : (string, string) -> string
val concat_str_dec : (string, int) -> string
val concat_str_bits : forall 'n. (string, bitvector('n)) -> string
val dec_str : int -> string
val hex_str : int -> string
val hex_str_upper : int -> string
val bits_str : forall 'n. bitvector('n) -> string

val print : string -> unit
val prerr : string -> unit
val print_endline : string -> unit
val prerr_endline : string -> unit

$bodies concat_str_bits concat_str_dec
