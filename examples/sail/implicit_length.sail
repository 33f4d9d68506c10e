// The expected type resolves a quantifier that no argument does, and so does an equation.
default Order dec
$include <prelude.sail>

val zeros : forall 'n, 'n >= 0. implicit('n) -> bits('n)
val load : forall 'bytes 'n, 'n == 8 * 'bytes. int('bytes) -> bits('n)

let blank : bits(16) = zeros()

// `zeros()` cannot be inferred, so it waits until `load(2)` has given the length.
let masked = and_vec(zeros(), load(2))

// `0xABC` says only what the two lengths are together, so it waits for `0xA`.
val rest : forall 'n 'm. (bits('n + 'm), bits('n)) -> bits('m)
let low = rest(0xABC, 0xA)

// The argument resolves `'n`, but that its second part fits `nat` still takes a proof.
val first : forall 'n. ((int('n), nat)) -> int('n)
let one = first((1, 2))
