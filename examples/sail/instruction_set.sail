// An instruction set with 8-bit instructions. Each has its encoding, its assembly text and its meaning side by side.
default Order dec
$include <prelude.sail>
$include <mapping.sail>
$include <hex_bits.sail>

register cells : vector(4, bits(8))

scattered union instruction
val encoding : instruction <-> bits(8)
val assembly : instruction <-> string
val execute : instruction -> unit

union clause instruction = Load : (bits(2), bits(4))
mapping clause encoding = Load(cell, value) <-> 0b00 @ cell @ value
mapping clause assembly = Load(cell, value) <-> "load" ^ spc() ^ hex_bits_2(cell) ^ sep() ^ hex_bits_4(value)
function clause execute(Load(cell, value)) = cells[unsigned(cell)] = 0x0 @ value

union clause instruction = Clear : bits(2)
mapping clause encoding = Clear(cell) if cell != 0b00 <-> 0b01 @ cell @ 0x0
function clause execute(Clear(cell)) = cells[unsigned(cell)] = 0x00

end instruction
