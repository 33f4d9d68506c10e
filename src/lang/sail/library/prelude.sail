$include <flow.sail>
$include <vector.sail>
$include <arith.sail>
$include <option.sail>
$include <string.sail>
