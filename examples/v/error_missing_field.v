// A trait needs a record that has its label.
get #depth {width: 3, height: 4}
