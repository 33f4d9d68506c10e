// Two accesses to one record merge their traits.
fn size => get #width size * get #height size
