// Comparisons and connectives. Their results say what they test, which is all that flow typing needs.

val eq_int : forall 'n 'm. (int('n), int('m)) -> bool('n == 'm)
val neq_int : forall 'n 'm. (int('n), int('m)) -> bool('n != 'm)
val lt_int : forall 'n 'm. (int('n), int('m)) -> bool('n < 'm)
val lteq_int : forall 'n 'm. (int('n), int('m)) -> bool('n <= 'm)
val gt_int : forall 'n 'm. (int('n), int('m)) -> bool('n > 'm)
val gteq_int : forall 'n 'm. (int('n), int('m)) -> bool('n >= 'm)
val eq_bit : (bit, bit) -> bool
val eq_bool : (bool, bool) -> bool
val neq_bool : (bool, bool) -> bool
val eq_unit : (unit, unit) -> bool(true)

val not_bool : forall 'p. bool('p) -> bool(not('p))
val and_bool : forall 'p 'q. (bool('p), bool('q)) -> bool('p & 'q)
val or_bool : forall 'p 'q. (bool('p), bool('q)) -> bool('p | 'q)
val and_bool_no_flow : (bool, bool) -> bool

val __id : forall 'n. int('n) -> int('n)
val __deref : forall 'a. register('a) -> 'a

overload operator == = {eq_int, eq_bit, eq_bool, eq_unit}
overload operator != = {neq_int, neq_bool}
overload operator < = {lt_int}
overload operator <= = {lteq_int}
overload operator > = {gt_int}
overload operator >= = {gteq_int}
overload operator & = {and_bool}
overload operator | = {or_bool}
overload __size = {__id}

$bodies eq_unit neq_int neq_bool __id
