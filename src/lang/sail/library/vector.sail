$include <flow.sail>

type bits('n) = bitvector('n)

val eq_bits : forall 'n. (bits('n), bits('n)) -> bool
val neq_bits : forall 'n. (bits('n), bits('n)) -> bool
overload operator == = {eq_bits}
overload operator != = {neq_bits}

// Lengths, and changing them.
val bitvector_length : forall 'n. bits('n) -> int('n)
val vector_length : forall 'n 'a. vector('n, 'a) -> int('n)
val vector_init : forall 'n 'a, 'n >= 0. (implicit('n), 'a) -> vector('n, 'a)
val sail_zeros : forall 'n, 'n >= 0. int('n) -> bits('n)
val sail_ones : forall 'n, 'n >= 0. int('n) -> bits('n)
val sail_zero_extend : forall 'n 'm, 'm >= 'n. (bits('n), int('m)) -> bits('m)
val sail_sign_extend : forall 'n 'm, 'm >= 'n. (bits('n), int('m)) -> bits('m)
val truncate : forall 'm 'n, 0 <= 'm <= 'n. (bits('n), int('m)) -> bits('m)
val truncateLSB : forall 'm 'n, 0 <= 'm <= 'n. (bits('n), int('m)) -> bits('m)
val sail_mask : forall 'len 'v, 'len >= 0. (int('len), bits('v)) -> bits('len)
val bitvector_concat : forall 'n 'm. (bits('n), bits('m)) -> bits('n + 'm)
val append_64 : forall 'n. (bits('n), bits(64)) -> bits('n + 64)
val replicate_bits : forall 'n 'm, 'm >= 0. (bits('n), int('m)) -> bits('n * 'm)
overload length = {bitvector_length, vector_length}
overload __size = {bitvector_length}
overload operator ^ = {sail_mask}
overload append = {bitvector_concat}

// Elements and slices. `v[i]`, `v[i .. j]` and `[v with …]` are calls of these overloads.
val bitvector_access : forall 'n 'm, 0 <= 'm < 'n. (bits('n), int('m)) -> bit
val plain_vector_access : forall 'n 'm 'a, 0 <= 'm < 'n. (vector('n, 'a), int('m)) -> 'a
val bitvector_update : forall 'n 'm, 0 <= 'm < 'n. (bits('n), int('m), bit) -> bits('n)
val plain_vector_update : forall 'n 'm 'a, 0 <= 'm < 'n. (vector('n, 'a), int('m), 'a) -> vector('n, 'a)
$ifdef _DEFAULT_DEC
val subrange_bits : forall 'n 'm 'o, 0 <= 'o <= 'm < 'n. (bits('n), int('m), int('o)) -> bits('m - 'o + 1)
val update_subrange_bits : forall 'n 'm 'o, 0 <= 'o <= 'm < 'n.
  (bits('n), int('m), int('o), bits('m - 'o + 1)) -> bits('n)
val slice : forall 'n 'm 'o, 0 <= 'n. (bits('m), int('o), int('n)) -> bits('n)
$else
val subrange_bits : forall 'n 'm 'o, 0 <= 'm <= 'o < 'n. (bits('n), int('m), int('o)) -> bits('o - 'm + 1)
val update_subrange_bits : forall 'n 'm 'o, 0 <= 'm <= 'o < 'n.
  (bits('n), int('m), int('o), bits('o - 'm + 1)) -> bits('n)
val slice : forall 'n 'm 'o, 0 <= 'o < 'm & 'o + 'n <= 'm. (bits('m), int('o), int('n)) -> bits('n)
$endif
val slice_mask : forall 'n, 'n >= 0. (implicit('n), int, int) -> bits('n)
val set_slice_bits : forall 'n 'm. (implicit('n), int('m), bits('n), int, bits('m)) -> bits('n)
overload vector_access = {bitvector_access, plain_vector_access}
overload vector_update = {bitvector_update, plain_vector_update}
overload vector_subrange = {subrange_bits}
overload vector_update_subrange = {update_subrange_bits}

// Arithmetic and logic.
val add_bits : forall 'n. (bits('n), bits('n)) -> bits('n)
val add_bits_int : forall 'n. (bits('n), int) -> bits('n)
val sub_bits : forall 'n. (bits('n), bits('n)) -> bits('n)
val not_vec : forall 'n. bits('n) -> bits('n)
val and_vec : forall 'n. (bits('n), bits('n)) -> bits('n)
val or_vec : forall 'n. (bits('n), bits('n)) -> bits('n)
val xor_vec : forall 'n. (bits('n), bits('n)) -> bits('n)
val sail_shiftleft : forall 'n. (bits('n), int) -> bits('n)
val sail_shiftright : forall 'n. (bits('n), int) -> bits('n)
val sail_arith_shiftright : forall 'n. (bits('n), int) -> bits('n)
overload operator + = {add_bits, add_bits_int}
overload operator & = {and_vec}
overload operator | = {or_vec}

// Bits as numbers.
val unsigned : forall 'n. bits('n) -> range(0, 2 ^ 'n - 1)
val signed : forall 'n, 'n > 0. bits('n) -> range(-(2 ^ ('n - 1)), 2 ^ ('n - 1) - 1)
val count_leading_zeros : forall 'n, 'n >= 1. bits('n) -> range(0, 'n)
val get_slice_int : forall 'w. (int('w), int, int) -> bits('w)
val set_slice_int : forall 'w. (int('w), int, int, bits('w)) -> int

val print_bits : forall 'n. (string, bits('n)) -> unit
val prerr_bits : forall 'n. (string, bits('n)) -> unit

$bodies neq_bits sail_mask sail_ones slice_mask
