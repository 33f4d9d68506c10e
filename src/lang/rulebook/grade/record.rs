//! The student's own tree as a recording, so that every format can show it with its marks.

use super::marking::Marking;
use super::{Mark, Status};
use crate::derivation::{Recorder, intern};
use crate::lang::rulebook::record::{Standing, Writer};
use crate::lang::rulebook::rules::PremiseKind;
use crate::source::{Checked, Span, deep, visible};

impl Marking<'_> {
    pub fn record(&mut self, recorder: &mut Recorder, marks: &[Mark]) -> Checked<()> {
        let mut writer = Writer::new(self.book, recorder, Span::default());
        let roots: Vec<usize> =
            (0..marks.len()).filter(|&step| self.submission.layout.steps[step].parent.is_none()).collect();
        roots.into_iter().try_for_each(|root| self.record_step(&mut writer, marks, root))
    }

    fn record_step(&mut self, writer: &mut Writer<'_, '_>, marks: &[Mark], step: usize) -> Checked<()> {
        let (judgment, mark, mut instance) =
            (self.submission.judgments[step], &marks[step], self.instances[step].take());
        let name = mark.rule.as_ref().map(|written| {
            let as_written = || intern(visible(written).chars().take(40).collect::<String>()).as_str();
            self.book.rules_named(written).next().map_or_else(as_written, |rule| rule.name)
        });
        writer.enter(&self.store, judgment, name, self.submission.layout.steps[step].judgment)?;
        if let Some(remark) = mark.remark.as_deref().filter(|_| mark.status == Status::Wrong) {
            writer.recorder.report(remark.clone());
        }
        // Each side condition of a right step stands where its rule has it.
        let mut premises = self.submission.layout.steps[step].premises.clone().into_iter();
        for premise in instance.as_ref().map_or(&[][..], |instance| &instance.rule.premises) {
            match (premise.kind, &mut instance) {
                (PremiseKind::Judgment, _) => {
                    premises.next().map_or(Ok(()), |next| deep(|| self.record_step(writer, marks, next)))?
                }
                (PremiseKind::Condition(_), Some(instance)) => {
                    let condition = instance.fill(&mut self.store, &premise.pattern);
                    writer.condition(&self.store, condition, Standing::Holds)?;
                }
                _ => {}
            }
        }
        premises.try_for_each(|next| deep(|| self.record_step(writer, marks, next)))?;
        writer.recorder.judge_alone(mark.status == Status::Right);
        writer.conclude(&self.store, judgment);
        Ok(())
    }
}
