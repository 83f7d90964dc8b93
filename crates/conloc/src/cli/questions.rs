//! Asking the person at the terminal. Nothing else is ever waited for.

use std::io::{self, IsTerminal, Write};

use super::ending::tell;
use crate::formats::{Choice, InputError};

/// `None` if nobody is there, or no answer is given.
pub fn ask(question: &InputError) -> Option<&Choice> {
    if question.choices.is_empty() || !io::stdin().is_terminal() || !io::stderr().is_terminal() {
        return None;
    }
    tell(&question.bare().to_string());
    (1..).zip(&question.choices).for_each(|(number, choice)| tell(&format!("  {number}. {choice}")));
    loop {
        write!(io::stderr(), "Which is meant? A number, or Enter to stop: ").ok()?;
        let mut line = String::new();
        io::stdin().read_line(&mut line).ok()?;
        let answer = Some(line.trim()).filter(|answer| !answer.is_empty())?;
        let chosen = answer.parse::<usize>().ok().and_then(|number| question.choices.get(number.checked_sub(1)?));
        if chosen.is_some() {
            return chosen;
        }
    }
}
