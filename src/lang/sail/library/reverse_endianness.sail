$ifdef _DEFAULT_DEC
$include <vector.sail>

val reverse_endianness : forall 'n, 'n in {8, 16, 32, 64, 128}. bits('n) -> bits('n)
$bodies reverse_endianness
$endif
