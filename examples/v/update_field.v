// An accessor gives the old value of its field, and the updated record.
#count 1 {count: 0, open: true}
