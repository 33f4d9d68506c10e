$include <mapping.sail>
$include <hex_bits.sail>

// As `hex_bits`, with a minus sign where the top bit is set.
val hex_bits_signed : forall 'n, 'n > 0. bits('n) <-> (int('n), string)

$bodies hex_bits_signed_forwards hex_bits_signed_forwards_matches hex_bits_signed_backwards
$bodies hex_bits_signed_backwards_matches
