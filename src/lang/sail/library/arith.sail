$include <flow.sail>

// Each operation has a precise version, which is tried first, and one on plain integers.
val add_atom : forall 'n 'm. (int('n), int('m)) -> int('n + 'm)
val sub_atom : forall 'n 'm. (int('n), int('m)) -> int('n - 'm)
val mult_atom : forall 'n 'm. (int('n), int('m)) -> int('n * 'm)
val negate_atom : forall 'n. int('n) -> int(-'n)
val add_int : (int, int) -> int
val sub_int : (int, int) -> int
val mult_int : (int, int) -> int
val negate_int : int -> int
overload operator + = {add_atom, add_int}
overload operator - = {sub_atom, sub_int}
overload operator * = {mult_atom, mult_int}
overload negate = {negate_atom, negate_int}

val sub_nat : (nat, nat) -> nat
val pow2 : forall 'n. int('n) -> int(2 ^ 'n)
val max_int : forall 'x 'y. (int('x), int('y)) -> {'z, 'x >= 'y & 'z == 'x | 'x < 'y & 'z == 'y. int('z)}
val min_int : forall 'x 'y. (int('x), int('y)) -> {'z, 'x < 'y & 'z == 'x | 'x >= 'y & 'z == 'y. int('z)}
val abs_int_plain : int -> int
overload abs_int = {abs_int_plain}

val tdiv_int : (int, int) -> int
val fdiv_int : (int, int) -> int
val fmod_int : (int, int) -> int
val _tmod_int_positive : forall 'n, 'n >= 1. (int, int('n)) -> nat
val _tmod_int : (int, int) -> int
overload tmod_int = {_tmod_int_positive, _tmod_int}

val _shl1 : forall 'n, 0 <= 'n <= 3. (int(1), int('n)) -> {1, 2, 4, 8}
val _shl8 : forall 'n, 0 <= 'n <= 3. (int(8), int('n)) -> {8, 16, 32, 64}
val _shl32 : forall 'n, 'n in {0, 1}. (int(32), int('n)) -> {32, 64}
val _shl_int : forall 'n, 0 <= 'n. (int, int('n)) -> int
val _shl_int_general : (int, int) -> int
val _shr32 : forall 'n, 0 <= 'n <= 31. (int('n), int(1)) -> range(0, 15)
val _shr_int : forall 'n, 0 <= 'n. (int, int('n)) -> int
val _shr_int_general : (int, int) -> int
overload shl_int = {_shl1, _shl8, _shl32, _shl_int, _shl_int_general}
overload shr_int = {_shr32, _shr_int, _shr_int_general}

val print_int : (string, int) -> unit
val prerr_int : (string, int) -> unit

$bodies _shl_int_general _shr_int_general fdiv_int fmod_int
