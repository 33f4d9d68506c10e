// The width of a word is left open. All that the checker knows about it is the constraint.
default Order dec
$include <prelude.sail>
$option --abstract-types

type width : Int
constraint width in {16, 32}

function sign(word : bits(width)) -> bit = word[sizeof(width) - 1]
