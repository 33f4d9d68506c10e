// Real numbers, whose types say nothing about their values.

val add_real : (real, real) -> real
overload operator + = {add_real}
val sub_real : (real, real) -> real
overload operator - = {sub_real}
val mult_real : (real, real) -> real
overload operator * = {mult_real}
val div_real : (real, real) -> real
overload operator / = {div_real}

val eq_real : (real, real) -> bool
overload operator == = {eq_real}
val lt_real : (real, real) -> bool
overload operator < = {lt_real}
val lteq_real : (real, real) -> bool
overload operator <= = {lteq_real}
val gt_real : (real, real) -> bool
overload operator > = {gt_real}
val gteq_real : (real, real) -> bool
overload operator >= = {gteq_real}

val neg_real : real -> real
val abs_real : real -> real
val sqrt : real -> real
val pow_real : (real, int) -> real

val to_real : int -> real
val floor : real -> int
val ceil : real -> int

val random_real : unit -> real
val print_real : (string, real) -> unit
val prerr_real : (string, real) -> unit
