//! Two-way analysis of variance with interaction, for a balanced design.

use statrs::distribution::{ContinuousCDF, FisherSnedecor};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Effect {
    pub sum_of_squares: f64,
    pub degrees_of_freedom: usize,
    pub f: f64,
    pub p: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Anova {
    pub rows: Effect,
    pub columns: Effect,
    pub interaction: Effect,
    pub error_sum_of_squares: f64,
    pub error_degrees_of_freedom: usize,
}

fn mean<'a>(values: impl Iterator<Item = &'a f64> + Clone) -> f64 {
    values.clone().sum::<f64>() / values.count() as f64
}

/// `cells[i][j]` holds the replicates at level i of one factor and level j of the other.
/// `None` unless all cells are equally full, with two or more replicates that vary.
pub fn two_way(cells: &[Vec<Vec<f64>>]) -> Option<Anova> {
    let (a, b, n) = (cells.len(), cells.first()?.len(), cells.first()?.first()?.len());
    if a < 2 || b < 2 || n < 2 || cells.iter().any(|row| row.len() != b || row.iter().any(|cell| cell.len() != n)) {
        return None;
    }
    let grand = mean(cells.iter().flatten().flatten());
    let (mut rows, mut columns, mut interaction, mut error) = (0.0, 0.0, 0.0, 0.0);
    for row in cells {
        let row_effect = mean(row.iter().flatten()) - grand;
        for (j, cell) in row.iter().enumerate() {
            let column_effect = mean(cells.iter().flat_map(|row| &row[j])) - grand;
            let cell_mean = mean(cell.iter());
            rows += n as f64 * row_effect.powi(2);
            columns += n as f64 * column_effect.powi(2);
            interaction += n as f64 * (cell_mean - grand - row_effect - column_effect).powi(2);
            error += cell.iter().map(|value| (value - cell_mean).powi(2)).sum::<f64>();
        }
    }
    let error_freedom = a * b * (n - 1);
    let effect = |sum_of_squares: f64, degrees_of_freedom: usize| {
        let f = (sum_of_squares / degrees_of_freedom as f64) / (error / error_freedom as f64);
        let distribution = FisherSnedecor::new(degrees_of_freedom as f64, error_freedom as f64).ok()?;
        f.is_finite().then(|| Effect { sum_of_squares, degrees_of_freedom, f, p: distribution.sf(f) })
    };
    Some(Anova {
        rows: effect(rows, a - 1)?,
        columns: effect(columns, b - 1)?,
        interaction: effect(interaction, (a - 1) * (b - 1))?,
        error_sum_of_squares: error,
        error_degrees_of_freedom: error_freedom,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Tooth growth by supplement and dose (Crampton, 1947), the usual worked example of R's `aov`.
    #[test]
    fn matches_the_tooth_growth_example() {
        let ascorbic_acid = vec![
            vec![4.2, 11.5, 7.3, 5.8, 6.4, 10.0, 11.2, 11.2, 5.2, 7.0],
            vec![16.5, 16.5, 15.2, 17.3, 22.5, 17.3, 13.6, 14.5, 18.8, 15.5],
            vec![23.6, 18.5, 33.9, 25.5, 26.4, 32.5, 26.7, 21.5, 23.3, 29.5],
        ];
        let orange_juice = vec![
            vec![15.2, 21.5, 17.6, 9.7, 14.5, 10.0, 8.2, 9.4, 16.5, 9.7],
            vec![19.7, 23.3, 23.6, 26.4, 20.0, 25.2, 25.8, 21.2, 14.5, 27.3],
            vec![25.5, 26.4, 22.4, 24.5, 24.8, 30.9, 26.4, 27.3, 29.4, 23.0],
        ];
        let found = two_way(&[ascorbic_acid, orange_juice]).unwrap();
        assert_eq!(
            [found.rows, found.columns, found.interaction].map(|effect| format!("{:.3}", effect.f)),
            ["15.572", "92.000", "4.107"]
        );
        assert_eq!(format!("{:.6} {:.6}", found.rows.p, found.interaction.p), "0.000231 0.021860");
        assert_eq!(
            (format!("{:.1}", found.error_sum_of_squares).as_str(), found.error_degrees_of_freedom),
            ("712.1", 54)
        );
    }

    #[test]
    fn unbalanced_or_constant_data_has_no_analysis() {
        let pair = || vec![1.0, 1.0];
        assert_eq!(two_way(&[vec![pair(), pair()], vec![pair(), vec![1.0, 2.0, 3.0]]]), None);
        assert_eq!(two_way(&[vec![pair(), pair()], vec![pair(), pair()]]), None);
    }
}
