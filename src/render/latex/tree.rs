//! A laid-out tree as the statements of an ebproof environment: premises first, indented by depth.

use askama::Template;

use super::formula::{math, text};
use crate::derivation::Status;
use crate::view::{Entry, Tree};

#[derive(Template)]
#[template(path = "latex/tree.tex", syntax = "latex", escape = "none")]
pub struct Proof {
    statements: Vec<Statement>,
}

struct Statement {
    indent: usize,
    kind: Kind,
    /// Formulas side by side, each of one or more lines.
    columns: Vec<Vec<String>>,
}

enum Kind {
    Hypothesis,
    /// A further row of premises, under this many trees.
    Row(usize),
    Inference {
        premises: usize,
        label: String,
        status: Status,
    },
}

impl Proof {
    pub fn new(tree: &Tree) -> Self {
        let mut proof = Self { statements: Vec::new() };
        proof.add(tree, 1);
        proof
    }

    fn add(&mut self, tree: &Tree, indent: usize) {
        let columns = vec![column(&tree.entries)];
        let Some(bar) = &tree.bar else {
            return self.statements.push(Statement { indent, kind: Kind::Hypothesis, columns });
        };
        let mut above = 0;
        for (index, row) in tree.rows.iter().enumerate() {
            if index == 0 {
                row.iter().for_each(|premise| self.add(premise, indent + 1));
                above = row.len();
            } else {
                let columns = row.iter().map(|premise| column(&premise.entries)).collect();
                self.statements.push(Statement { indent: indent + 1, kind: Kind::Row(above), columns });
                above = 1;
            }
        }
        let kind = Kind::Inference { premises: above, label: text(bar.label.unwrap_or_default()), status: bar.status };
        self.statements.push(Statement { indent, kind, columns });
    }
}

fn column(entries: &[Entry]) -> Vec<String> {
    entries.iter().map(|entry| math(&entry.line)).collect()
}
