// What needs no `$include`. A program may use these names for something else.

scattered union itself('n : Int)
val make_the_value : forall 'n. int('n) -> itself('n)
val size_itself_int : forall 'n. itself('n) -> int('n)

val sail_assume : bool -> unit
val internal_pick : forall 'a. list('a) -> 'a

// What Sail turns `undefined` into. A range must not be empty, or it would prove anything.
val undefined_unit : unit -> unit
val undefined_bool : unit -> bool
val undefined_bit : unit -> bit
val undefined_int : unit -> int
val undefined_nat : unit -> nat
val undefined_real : unit -> real
val undefined_string : unit -> string
val undefined_range : forall 'n 'm, 'n <= 'm. (int('n), int('m)) -> range('n, 'm)
val undefined_bitvector : forall 'n. int('n) -> bitvector('n)
val undefined_vector : forall 'n 'a. (int('n), 'a) -> vector('n, 'a)
val undefined_list : forall 'a. 'a -> list('a)
