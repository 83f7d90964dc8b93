//! A table for LaTeX, with the rules of the booktabs package.

use crate::grid::{Grid, printable};

pub(super) fn table(grid: &Grid, caption: &str) -> String {
    let alignment: String =
        (0..grid.header.len()).map(|column| if grid.is_numeric(column) { 'r' } else { 'l' }).collect();
    let line = |cells: &Vec<String>| Vec::from_iter(cells.iter().map(|cell| escaped(cell))).join(" & ") + " \\\\\n";
    let mut text = String::from("% Needs \\usepackage{booktabs}\n\\begin{table}\n\\centering\n");
    text += &format!("\\caption{{{}}}\n\\begin{{tabular}}{{{alignment}}}\n\\toprule\n", escaped(caption));
    text += &line(&grid.header);
    text += "\\midrule\n";
    text.extend(grid.rows.iter().map(line));
    text + "\\bottomrule\n\\end{tabular}\n\\end{table}\n"
}

fn escaped(text: &str) -> String {
    let escape = |symbol: char| match symbol {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{symbol}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        // At the start of a row, they would be read as part of the line break before it.
        '[' | '*' => format!("{{{symbol}}}"),
        _ => symbol.into(),
    };
    printable(text).chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        let grid = Grid {
            header: vec!["file".into(), "gap %".into()],
            rows: vec![vec![r"[a_b]\input{x}&$#~^".into(), ">60".into()]],
        };
        let text = table(&grid, "1% & more");
        let lines: Vec<_> = text.lines().collect();
        assert_eq!(lines[3..7], [r"\caption{1\% \& more}", r"\begin{tabular}{lr}", r"\toprule", r"file & gap \% \\"]);
        assert_eq!(
            lines[8],
            r"{[}a\_b]\textbackslash{}input\{x\}\&\$\#\textasciitilde{}\textasciicircum{} & \textgreater{}60 \\"
        );
    }
}
