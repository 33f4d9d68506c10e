// The occurs check looks through traits: a record cannot be its own field.
fn node => #next node node
