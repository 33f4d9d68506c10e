// What Sail rewrites slices of unknown width into, for back ends that need every width to be a constant.

$include <arith.sail>
$include <vector.sail>

// Tests.
val is_zero_subrange : forall 'n. (bits('n), int, int) -> bool
val is_zeros_slice : forall 'n. (bits('n), int, int) -> bool
val is_ones_subrange : forall 'n. (bits('n), int, int) -> bool
val is_ones_slice : forall 'n. (bits('n), int, int) -> bool
val subrange_subrange_eq : forall 'n. (bits('n), int, int, bits('n), int, int) -> bool

// Changing a width.
val extzv : forall 'n 'm. (implicit('m), bits('n)) -> bits('m)
val extsv : forall 'n 'm. (implicit('m), bits('n)) -> bits('m)
val bitvector_cast_in : forall 'n. bits('n) -> bits('n)
val bitvector_cast_out : forall 'n. bits('n) -> bits('n)
val zext_slice : forall 'n 'm. (implicit('m), bits('n), int, int) -> bits('m)
val zext_subrange : forall 'n 'm. (implicit('m), bits('n), int, int) -> bits('m)
val sext_slice : forall 'n 'm. (implicit('m), bits('n), int, int) -> bits('m)
val sext_subrange : forall 'n 'm. (implicit('m), bits('n), int, int) -> bits('m)
val zext_ones : forall 'n. (implicit('n), int) -> bits('n)

// Joining and placing.
val slice_slice_concat : forall 'n 'm 'r. (implicit('r), bits('n), int, int, bits('m), int, int) -> bits('r)
val slice_zeros_concat : forall 'n 'p 'q, 'p + 'q >= 0. (bits('n), int, int('p), int('q)) -> bits('p + 'q)
val subrange_zeros_concat : forall 'n 'hi 'lo 'q, 'hi - 'lo + 1 + 'q >= 0.
  (bits('n), int('hi), int('lo), int('q)) -> bits('hi - 'lo + 1 + 'q)
val subrange_subrange_concat : forall 'n 'o 'p 'm 'q 'r 's.
  (implicit('s), bits('n), int('o), int('p), bits('m), int('q), int('r)) -> bits('s)
val place_subrange : forall 'n 'm. (implicit('m), bits('n), int, int, int) -> bits('m)
val place_slice : forall 'n 'm. (implicit('m), bits('n), int, int, int) -> bits('m)
val set_slice_zeros : forall 'n. (implicit('n), bits('n), int, int) -> bits('n)
val set_subrange_zeros : forall 'n. (implicit('n), bits('n), int, int) -> bits('n)
val place_slice_signed : forall 'n 'm. (implicit('m), bits('n), int, int, int) -> bits('m)
val place_subrange_signed : forall 'n 'm. (implicit('m), bits('n), int, int, int) -> bits('m)
val vector_update_subrange_from_subrange : forall 'n1 's1 'e1 'n2 's2 'e2, 0 <= 'e1 <= 's1 < 'n1 & 0 <= 'e2 <= 's2 < 'n2 & 's1 - 'e1 == 's2 - 'e2.
  (implicit('n1), bits('n1), int('s1), int('e1), bits('n2), int('s2), int('e2)) -> bits('n1)
val vector_update_subrange_from_integer_subrange : forall 'n1 's1 'e1 's2 'e2, 0 <= 'e1 <= 's1 < 'n1 & 0 <= 'e2 <= 's2 & 's1 - 'e1 == 's2 - 'e2.
  (implicit('n1), bits('n1), int('s1), int('e1), int, int('s2), int('e2)) -> bits('n1)

// Numbers and text.
val string_of_bits_subrange : forall 'n. (bits('n), int, int) -> string
val _builtin_unsigned : forall 'n. bits('n) -> {'m, 0 <= 'm < 2 ^ 'n. int('m)}
val _builtin_mod_nat : forall 'n 'm, 'n >= 0 & 'm >= 0. (int('n), int('m)) -> {'r, 0 <= 'r < 'm. int('r)}
val _builtin_pow2 : forall 'n, 'n >= 0. int('n) -> {'m, 'm == 2 ^ 'n & 'm >= 0. int('m)}
val unsigned_slice : forall 'n 'l, 'l >= 0. (bits('n), int, int('l)) -> {'m, 0 <= 'm < 2 ^ 'l. int('m)}
val unsigned_subrange : forall 'n 'i 'j, ('i - 'j) >= 0.
  (bits('n), int('i), int('j)) -> {'m, 0 <= 'm < 2 ^ ('i - 'j + 1). int('m)}

$bodies extzv extsv is_zero_subrange is_zeros_slice is_ones_subrange is_ones_slice slice_slice_concat
$bodies slice_zeros_concat subrange_zeros_concat subrange_subrange_eq subrange_subrange_concat place_subrange
$bodies place_slice set_slice_zeros set_subrange_zeros zext_slice zext_subrange sext_slice sext_subrange
$bodies place_slice_signed place_subrange_signed unsigned_slice unsigned_subrange zext_ones
$bodies vector_update_subrange_from_subrange vector_update_subrange_from_integer_subrange
