// Operations whose results the prover can reason about.

val ediv_int : forall 'n 'm. (int('n), int('m)) -> int(div('n, 'm))
val emod_int : forall 'n 'm. (int('n), int('m)) -> int(mod('n, 'm))
val abs_int_atom : forall 'n. int('n) -> int(abs('n))
overload abs_int = {abs_int_atom}
