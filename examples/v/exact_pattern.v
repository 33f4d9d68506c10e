// Without dots, a record pattern names every field.
let {low: a, high: b} = {high: 9, low: 2} in b - a
