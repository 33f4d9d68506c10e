// For a program that needs just one exception.
newtype exception = Exception : unit
