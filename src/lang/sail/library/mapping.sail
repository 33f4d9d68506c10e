$include <arith.sail>
$include <option.sail>

// The white space and the commas of assembly text.
val spc : unit <-> string
val opt_spc : unit <-> string
val def_spc : unit <-> string
val sep : unit <-> string

val string_length : string -> nat
val string_append : (string, string) -> string
val string_take : (string, nat) -> string
val string_drop : (string, nat) -> string
val string_startswith : (string, string) -> bool
val n_leading_spaces : string -> nat

$bodies n_leading_spaces spc_forwards spc_forwards_matches spc_backwards spc_backwards_matches opt_spc_forwards
$bodies opt_spc_forwards_matches opt_spc_backwards opt_spc_backwards_matches def_spc_forwards
$bodies def_spc_forwards_matches def_spc_backwards def_spc_backwards_matches sep
