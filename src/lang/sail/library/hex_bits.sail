$include <option.sail>
$include <vector.sail>
$include <string.sail>

// Bits as hexadecimal text. `hex_bits_1` to `hex_bits_64` follow, for the widths that are known.
val hex_bits : forall 'n, 'n > 0. bits('n) <-> (int('n), string)
val valid_hex_bits : forall 'n, 'n > 0. (int('n), string) -> bool
val parse_hex_bits : forall 'n, 'n > 0. (int('n), string) -> bits('n)

$bodies hex_bits_forwards hex_bits_forwards_matches hex_bits_backwards hex_bits_backwards_matches
