// The field of a parameter has one type, even if `let` gives it a name.
fn config => let flag = get #debug config in flag && flag > 0
