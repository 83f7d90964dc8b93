//! Arithmetic that errs to one side: `_down` is never above the exact result, and `_up` never below it.
//!
//! Nothing overflows, since the model limits its numbers to 1e30 and the reader limits prices to 1e150.

/// The rounded sum, and exactly what it lacks (Knuth's two-sum).
fn sum_and_rest(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// One term may be infinite.
pub fn add_down(a: f64, b: f64) -> f64 {
    let (sum, rest) = sum_and_rest(a, b);
    if rest < 0.0 { sum.next_down() } else { sum }
}

pub fn add_up(a: f64, b: f64) -> f64 {
    -add_down(-a, -b)
}

pub fn mul_down(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 {
        0.0
    } else if a.abs() == 1.0 || b.abs() == 1.0 {
        a * b
    } else {
        (a * b).next_down()
    }
}

pub fn mul_up(a: f64, b: f64) -> f64 {
    -mul_down(-a, b)
}

pub fn div_down(a: f64, b: f64) -> f64 {
    if a == 0.0 { 0.0 } else { (a / b).next_down() }
}

pub fn div_up(a: f64, b: f64) -> f64 {
    -div_down(-a, b)
}

/// For a price of 0 or more. A count beyond 2^53 may not be an `f64`.
pub fn times_down(price: f64, count: i64) -> f64 {
    mul_down(price, if count.abs() <= 1 << 53 { count as f64 } else { (count as f64).next_down() })
}

/// For finite terms. Roundings are summed apart, so that a long sum is as tight as a short one.
pub fn sum_down(terms: impl IntoIterator<Item = f64>) -> f64 {
    let (mut total, mut rests) = (0.0, 0.0);
    for term in terms {
        let (sum, rest) = sum_and_rest(total, term);
        total = sum;
        rests = add_down(rests, rest);
    }
    add_down(total, rests)
}

pub fn sum_up(terms: impl IntoIterator<Item = f64>) -> f64 {
    -sum_down(terms.into_iter().map(|term| -term))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_enclose_those_of_whole_numbers() {
        let numbers: Vec<f64> =
            (1..200i64).map(|seed| (seed.wrapping_mul(0x5851_f42d_4c95_7f2d) >> (1 + seed % 40)) as f64).collect();
        let encloses = |down: f64, exact: i128, up: f64| down as i128 <= exact && exact <= up as i128;
        for (&a, &b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
            assert!(encloses(add_down(a, b), a as i128 + b as i128, add_up(a, b)), "{a} + {b}");
            assert!(encloses(mul_down(a, b), a as i128 * b as i128, mul_up(a, b)), "{a} * {b}");
            // A fused product has the sign of the exact one.
            assert!(div_down(a, b.abs()).mul_add(b.abs(), -a) <= 0.0, "{a} / {b}");
            assert!(div_up(a, b.abs()).mul_add(b.abs(), -a) >= 0.0, "{a} / {b}");
        }
        let (down, up) = (sum_down(numbers.clone()), sum_up(numbers.clone()));
        assert!(encloses(down, numbers.iter().map(|&term| term as i128).sum(), up) && up <= down.next_up());
    }
}
