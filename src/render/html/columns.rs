//! Records turned into columns, and numbers into differences. A column of a trace mostly counts up or
//! repeats itself, so it deflates to a fraction of what the records would. `templates/js/columns.js`
//! turns them back.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Column {
    Numbers { differences: Vec<i64> },
    Optional { present: Vec<u8>, values: Box<Column> },
    Lists { lengths: Vec<usize>, items: Box<Column> },
    Records { fields: BTreeMap<String, Column> },
    Other { plain: Vec<Value> },
}

impl Column {
    /// The values must be of one type. If they are records, they must have some field.
    pub fn of(values: Vec<Value>) -> Self {
        if values.iter().any(Value::is_null) {
            let present = values.iter().map(|value| u8::from(!value.is_null())).collect();
            let values = Self::of(values.into_iter().filter(|value| !value.is_null()).collect());
            return Self::Optional { present, values: Box::new(values) };
        }
        let (mut lengths, mut items, mut fields) = (Vec::new(), Vec::new(), BTreeMap::<_, Vec<_>>::new());
        let (mut differences, mut last, mut plain) = (Vec::new(), 0, Vec::new());
        for value in values {
            match (value.as_i64(), value) {
                (Some(number), _) => differences.push(number - std::mem::replace(&mut last, number)),
                (_, Value::Array(list)) => {
                    lengths.push(list.len());
                    items.extend(list);
                }
                (_, Value::Object(record)) => {
                    record.into_iter().for_each(|(key, value)| fields.entry(key).or_default().push(value));
                }
                (_, other) => plain.push(other),
            }
        }
        if !differences.is_empty() {
            Self::Numbers { differences }
        } else if !lengths.is_empty() {
            Self::Lists { lengths, items: Box::new(Self::of(items)) }
        } else if !fields.is_empty() {
            Self::Records { fields: fields.into_iter().map(|(key, values)| (key, Self::of(values))).collect() }
        } else {
            Self::Other { plain }
        }
    }
}
