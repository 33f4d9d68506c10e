//! The language that `--lang` names.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, TypedValueParser, ValueParserFactory};

use super::status::Abort;
use crate::lang::{Language, Registry};

#[derive(Clone)]
pub enum LanguageChoice {
    Named(&'static Language),
}

impl LanguageChoice {
    pub fn load(&self) -> Result<Language, Abort> {
        match self {
            Self::Named(language) => Ok((*language).clone()),
        }
    }
}

pub fn load(choice: Option<&LanguageChoice>) -> Result<Option<Language>, Abort> {
    choice.map(LanguageChoice::load).transpose()
}

/// Knows the names too, for the completions to list.
#[derive(Clone)]
pub struct ChoiceParser;

impl ValueParserFactory for LanguageChoice {
    type Parser = ChoiceParser;

    fn value_parser() -> ChoiceParser {
        ChoiceParser
    }
}

impl TypedValueParser for ChoiceParser {
    type Value = LanguageChoice;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&clap::Arg>,
        name: &OsStr,
    ) -> Result<LanguageChoice, clap::Error> {
        (|name: &str| Registry::standard().named(name).map(LanguageChoice::Named)).parse_ref(command, flag, name)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Registry::standard().names().into_iter().map(PossibleValue::new)))
    }
}
