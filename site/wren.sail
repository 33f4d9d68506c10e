// Wren, a processor with four registers and three instructions.
default Order dec
$include <prelude.sail>

type index = bits(2)
register registers : vector(4, bits(8))

bitfield Status : bits(8) = { Halted : 7, Zero : 6, Steps : 3 .. 0 }
register status : Status

function tick() -> unit = status[Steps] = status[Steps] + 1

function is_idle(s : Status) -> bool = s[Halted] == 0b1

enum operation = { Add, And, Xor }
mapping operation_bits : operation <-> bits(2) = { Add <-> 0b00, And <-> 0b01, Xor <-> 0b10 }

scattered union instruction
val encoding : instruction <-> bits(8)
val execute : instruction -> unit

union clause instruction = Load : (index, bits(4))
mapping clause encoding = Load(to, value) <-> 0b00 @ to @ value
function clause execute(Load(to, value)) = registers[unsigned(to)] = 0x0 @ value

union clause instruction = Compute : (index, index, operation)
mapping clause encoding = Compute(to, from, op) <-> 0b01 @ to @ from @ operation_bits(op)
function clause execute(Compute(to, from, op)) = {
  let a = registers[unsigned(to)];
  let b = registers[unsigned(from)];
  let result : bits(8) = match op { Add => a + b, And => a & b, Xor => xor_vec(a, b) };
  registers[unsigned(to)] = result;
  status[Zero] = if result == 0x00 then 0b1 else 0b0
}

union clause instruction = Halt : unit
mapping clause encoding = Halt() <-> 0xFF
function clause execute(Halt()) = status[Halted] = 0b1

end instruction

function step(byte : bits(8)) -> unit = match byte {
  encoding(decoded) => execute(decoded),
  _ => execute(Halt())
}
