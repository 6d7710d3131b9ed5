//! One table as plain text, Markdown and LaTeX.

/// The width that notes are wrapped to on a terminal.
const LINE: usize = 90;

/// A column for each parameter, and rows in titled blocks.
pub(super) struct Table {
    pub(super) caption: String,
    pub(super) parameters: Vec<String>,
    pub(super) blocks: Vec<Block>,
    pub(super) notes: Vec<String>,
}

pub(super) struct Block {
    title: String,
    rows: Vec<Row>,
}

pub(super) struct Row {
    pub(super) label: &'static str,
    pub(super) cells: Vec<String>,
}

impl Block {
    pub(super) fn new(title: &str, rows: Vec<Row>) -> Self {
        Self { title: title.into(), rows }
    }
}

impl Table {
    pub(super) fn text(&self) -> String {
        let rows = || self.blocks.iter().flat_map(|block| &block.rows);
        let left = rows().map(|row| row.label.len()).max().unwrap_or(0);
        let width =
            rows().flat_map(|row| &row.cells).chain(&self.parameters).map(String::len).max().unwrap_or(0);
        let line = |label: &str, cells: &[String]| {
            let cells: String = cells.iter().map(|cell| format!("  {cell:>width$}")).collect();
            format!("  {label:left$}{cells}").trim_end().to_owned()
        };
        let mut lines = vec![wrap(&self.caption), String::new(), line("", &self.parameters)];
        for Block { title, rows } in &self.blocks {
            lines.extend((!title.is_empty()).then(|| format!("\n{title}")));
            lines.extend(rows.iter().map(|row| line(row.label, &row.cells)));
        }
        lines.extend(self.notes.iter().map(|note| format!("\n{}", wrap(note))));
        lines.join("\n") + "\n"
    }

    pub(super) fn markdown(&self) -> String {
        let columns = self.parameters.len();
        let line = |label: &str, cells: &[String]| format!("| {label} | {} |", cells.join(" | "));
        let rule = format!("|:--|{}", "--:|".repeat(columns));
        let mut lines = vec![markdown(&self.caption), String::new(), line("", &self.parameters), rule];
        for Block { title, rows } in &self.blocks {
            lines.extend((!title.is_empty()).then(|| format!("| **{title}** |{}", " |".repeat(columns))));
            lines.extend(rows.iter().map(|row| line(row.label, &row.cells)));
        }
        lines.extend(self.notes.iter().map(|note| format!("\n{}", markdown(note))));
        lines.join("\n") + "\n"
    }

    pub(super) fn latex(&self) -> String {
        let columns = self.parameters.len();
        let line = |label: &str, cells: &[String], cell: fn(&str) -> String| {
            let cells: String = cells.iter().map(|text| format!(" & {}", cell(text))).collect();
            format!(r"{}{cells} \\", latex(label))
        };
        let mut lines = vec![
            "\\begin{table}[p]\n\\centering\\scriptsize".into(),
            format!(r"\caption{{{}}}", latex(&self.caption)),
            format!("\\makebox[\\textwidth]{{\\begin{{tabular}}{{l{}}}\n\\hline\\hline", "r".repeat(columns)),
            line("", &self.parameters, latex_symbol),
        ];
        for Block { title, rows } in &self.blocks {
            let heading = format!(r"\multicolumn{{{}}}{{l}}{{\textbf{{{}}}}} \\", columns + 1, latex(title));
            lines.extend((!title.is_empty()).then(|| format!("\\hline\n{heading}")));
            lines.extend(rows.iter().map(|row| line(row.label, &row.cells, latex_number)));
        }
        lines.push("\\hline\n\\end{tabular}}\n\\par\\smallskip\\raggedright".into());
        lines.extend(self.notes.iter().map(|note| format!(r"{}\par", latex(note))));
        lines.join("\n") + "\n\\end{table}\n"
    }
}

fn wrap(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < LINE => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines.join("\n")
}

fn markdown(text: &str) -> String {
    text.chars().flat_map(|c| r"\`*_[]<>|&".contains(c).then_some('\\').into_iter().chain([c])).collect()
}

fn latex(text: &str) -> String {
    let escape = |c: char| match c {
        '%' | '&' | '#' | '$' | '_' | '{' | '}' => format!(r"\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '^' | '~' => format!(r"\{c}{{}}"),
        '<' | '>' | '|' => format!("${c}$"),
        'λ' => r"$\lambda$".into(),
        'β' => r"$\beta$".into(),
        'κ' => r"$\kappa$".into(),
        // Plain LaTeX stops at a character that it has no glyph for.
        _ if !c.is_ascii() => "?".into(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}

/// `$\lambda_{1}$` for `lambda1`.
fn latex_symbol(name: &str) -> String {
    let (letter, index) = name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(name.len()));
    format!("${}{letter}_{{{index}}}$", if letter.len() > 1 { r"\" } else { "" })
}

fn latex_number(cell: &str) -> String {
    match cell.split_once('e') {
        _ if cell.parse::<f64>().is_err() => latex(cell),
        Some((digits, exponent)) => format!(r"${digits}\times10^{{{exponent}}}$"),
        None => format!("${cell}$"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        assert_eq!(latex(r"5% of \input{λ_1}"), r"5\% of \textbackslash{}input\{$\lambda$\_1\}");
        assert_eq!(markdown("<b>a|b</b>"), r"\<b\>a\|b\</b\>");
    }

    #[test]
    fn numbers_are_set_as_mathematics() {
        let cells = ["-0.0854", "1.20e-14", "95.0%", ""].map(latex_number);
        assert_eq!(cells, ["$-0.0854$", r"$1.20\times10^{-14}$", r"95.0\%", ""]);
        assert_eq!(["a1", "lambda10"].map(latex_symbol), ["$a_{1}$", r"$\lambda_{10}$"]);
    }
}
