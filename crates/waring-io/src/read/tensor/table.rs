//! Tensors as lines of numbers: FROSTT, and what `export_data` of the Tensor Toolbox writes.

use waring_poly::limits::VARIABLES;

use super::stored::{Layout, Tensor, range_in, side};
use super::values::Values;
use crate::read::error::{Error, Result, fail, shorten};
use crate::read::limits::ORDER;
use crate::read::number::count_digits;
use crate::read::scalar::Scalar;

/// The lines that hold something, trimmed and without their comments.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let (mut ends, mut start) =
        (memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]), 0);
    let content = std::iter::from_fn(move || {
        let line = &text[start..ends.next()?];
        start += line.len() + 1;
        Some(line[..memchr::memchr(b'#', line.as_bytes()).unwrap_or(line.len())].trim())
    });
    content.filter(|line| !line.is_empty() && !line.starts_with(['%', '`']) && *line != "\x1a")
}

/// A natural number, which saturates. `numpy.savetxt` writes even indices as `1.0e+00`.
pub(super) fn count(field: &str) -> Option<u64> {
    if !field.is_empty() && count_digits(field.as_bytes()) == field.len() {
        return Some(field.parse().unwrap_or(u64::MAX));
    }
    let value: f64 =
        field.parse().ok().filter(|_| field.starts_with(|c: char| c.is_ascii_digit()))?;
    (value.fract() == 0.0).then_some(value as u64)
}

/// The tensor, or `None` if the text does not start as one.
pub(super) fn read(text: &str) -> Option<Result<Tensor<'_>>> {
    let mut lines = lines(text);
    let (first, rest) = (lines.next()?, lines.clone());
    let second = lines.next();
    if second.is_some_and(|line| count(line).is_some()) {
        let table = Table { text, separator: None };
        match first {
            "sptensor" => return Some(table.toolbox(rest, None)),
            "tensor" => return Some(table.toolbox(rest, Some(Layout::FirstIndexFastest))),
            "matrix" => return Some(table.toolbox(rest, Some(Layout::LastIndexFastest))),
            "ktensor" | "ttensor" | "symtensor" | "symktensor" => {
                return Some(Err(Error::new(format!(
                    "a {first} is not read: export full(T) instead"
                ))));
            }
            _ => {}
        }
    }
    // This spares a search for separators through a polynomial on one long line.
    if first
        .trim_start_matches(|c: char| c.is_ascii_digit() || c == '.')
        .starts_with(['*', '/', '+', '-', '('])
        || !first.starts_with(|c: char| c.is_ascii_digit())
    {
        return None;
    }
    let mut tables =
        [None, Some(';'), Some(',')].into_iter().map(|separator| Table { text, separator });
    tables.find(|table| table.is_frostt(first, second)).map(|table| table.frostt())
}

struct Table<'a> {
    text: &'a str,
    /// What parts the fields, if not blanks.
    separator: Option<char>,
}

impl<'a> Table<'a> {
    fn fields(&self, line: &'a str) -> impl DoubleEndedIterator<Item = &'a str> + use<'a> {
        let separator = self.separator;
        let fields = line.split(move |c: char| separator.map_or(c.is_whitespace(), |s| s == c));
        fields.map(str::trim).filter(move |field| separator.is_some() || !field.is_empty())
    }

    fn at(&self, part: &str) -> usize {
        range_in(self.text, part).start
    }

    /// No polynomial has two numbers in a row, unless it is `1 -2` or has its exponents on the
    /// line above. Nor does it have a comma, but that may be a decimal one.
    fn is_frostt(&self, first: &'a str, second: Option<&'a str>) -> bool {
        let indices = |line| self.fields(line).take_while(|field| count(field).is_some()).count();
        let is_entry = |line: &'a str| {
            let leading = indices(line);
            let mut rest = self.fields(line).skip(leading);
            let (value, end) = (rest.next(), rest.next().is_none());
            let is_value = value.is_some_and(|value| Scalar::parse(value).is_some());
            let signed = value.is_some_and(|value| value.starts_with(['+', '-', '−']));
            match self.separator {
                Some(_) => end && (leading > 2 || leading == 2 && (is_value || line.contains(';'))),
                None => leading >= 2 || leading == 1 && end && is_value && !signed,
            }
        };
        match second {
            None => is_entry(first),
            Some(second) if is_entry(first) => indices(second) > 0 && !second.contains('*'),
            // The first line may give the order alone.
            Some(second) => count(first).is_some_and(|d| d > 1 && d == indices(second) as u64),
        }
    }

    /// Lines of indices and a value. Some tools put the order and the shape before them.
    fn frostt(&self) -> Result<Tensor<'a>> {
        let mut rows = lines(self.text);
        let widths: Vec<usize> =
            rows.clone().take(3).map(|line| self.fields(line).count()).collect();
        let (mut n, mut listed, mut order) = (None, None, widths[0] - 1);
        if let [1 | 2, d, width] = widths[..]
            && width == d + 1
        {
            let header = self.counts(rows.next(), widths[0], "the order")?;
            if header[0] == d as u64 {
                n = Some(side(&self.counts(rows.next(), d, "the shape")?, false)?);
                (listed, order) = (header.get(1).copied(), d);
            } else {
                rows = lines(self.text);
            }
        }
        let tensor = self.sparse(rows, order, n, listed)?;
        if n.is_none() && self.is_symmetric_matrix(order + 1) {
            return Err(Error::new(
                "these lines may be a symmetric matrix, or the indices and values of a sparse \
                 tensor: write a matrix as nested lists, or start a tensor with a line for its \
                 order and one for its shape",
            ));
        }
        if n.is_none() && self.starts_with_sizes(&tensor) {
            let message = "this line may be an entry, or the shape and the number of entries: \
                remove it, or move it to the end if it is an entry";
            return fail(lines(self.text).next().map_or(0, |line| self.at(line)), message);
        }
        Ok(tensor)
    }

    /// Whether the first line is n, …, n and the number of other lines, if those are not few.
    fn starts_with_sizes(&self, tensor: &Tensor<'_>) -> bool {
        const FEW: usize = 2;
        let Values::Text(_, entries) = &tensor.values else { return false };
        let sizes = std::iter::repeat_n(tensor.n, tensor.order).chain([entries.len() - 1]);
        let is_header = |line| self.fields(line).map(str::parse).eq(sizes.map(Ok));
        entries.len() - 1 > FEW && lines(self.text).next().is_some_and(is_header)
    }

    fn is_symmetric_matrix(&self, width: usize) -> bool {
        if lines(self.text).take(width + 1).count() != width {
            return false;
        }
        let rows: Vec<Vec<&str>> =
            lines(self.text).map(|line| self.fields(line).collect()).collect();
        (0..width).all(|i| (0..i).all(|j| rows[i][j] == rows[j][i]))
    }

    /// What follows the keyword: the order, the shape, and then all the values in this layout, or
    /// else a count and a list.
    fn toolbox(
        &self,
        mut lines: impl Iterator<Item = &'a str>,
        layout: Option<Layout>,
    ) -> Result<Tensor<'a>> {
        let order = self.counts(lines.next(), 1, "the order")?[0];
        ORDER.check(order)?;
        let order = order as usize;
        let n = side(&self.counts(lines.next(), order, "the shape")?, layout.is_some())?;
        let Some(layout) = layout else {
            let listed = self.counts(lines.next(), 1, "the number of entries")?[0];
            return self.sparse(lines, order, Some(n), Some(listed));
        };
        let fields = lines.flat_map(|line| self.fields(line));
        let entries: Vec<_> = fields.map(|field| range_in(self.text, field)).collect();
        check_count(n.pow(order as u32) as u64, entries.len())?;
        Ok(Tensor { n, order, base: 1, layout, values: Values::Text(self.text, entries) })
    }

    /// A line of a header.
    fn counts(&self, line: Option<&'a str>, length: usize, what: &str) -> Result<Vec<u64>> {
        let counts = line.and_then(|line| self.fields(line).map(count).collect::<Option<Vec<_>>>());
        counts.filter(|counts| counts.len() == length).ok_or_else(|| {
            let message =
                format!("expected a line with {what} of the tensor, as {length} integer(s)");
            Error::new(message).at(line.map_or(self.text.len(), |line| self.at(line)))
        })
    }

    /// Indices start at 1, unless one is 0. A header may have given the side and the count.
    fn sparse(
        &self,
        lines: impl Iterator<Item = &'a str>,
        order: usize,
        n: Option<usize>,
        listed: Option<u64>,
    ) -> Result<Tensor<'a>> {
        ORDER.check(order)?;
        let (mut indices, mut entries, mut largest) = (Vec::new(), Vec::new(), (0, 0));
        for line in lines {
            let (mut fields, start) = (self.fields(line), indices.len());
            entries.push(range_in(self.text, fields.next_back().unwrap_or(line)));
            for field in fields {
                let Some(index) = count(field) else {
                    return fail(self.at(field), format!("`{}` is not an index", shorten(field)));
                };
                VARIABLES.check(index).map_err(|error| Error::from(error).at(self.at(field)))?;
                if index > largest.0 {
                    largest = (index, self.at(field));
                }
                indices.push(index as u32);
            }
            if order == 0 || indices.len() - start != order {
                let found = indices.len() - start + 1;
                let message = format!("expected {order} indices and a value, found {found} fields");
                return fail(self.at(line), message);
            }
        }
        listed.map_or(Ok(()), |listed| check_count(listed, entries.len()))?;
        let base = u32::from(!indices.contains(&0));
        indices.iter_mut().for_each(|index| *index -= base);
        let needed = largest.0 as usize + 1 - base as usize;
        VARIABLES.check(needed)?;
        let n = n.unwrap_or(needed);
        if needed > n {
            return fail(
                largest.1,
                format!("this index is outside the shape: {n} values from {base}"),
            );
        }
        Ok(Tensor {
            n,
            order,
            base,
            layout: Layout::Listed(indices),
            values: Values::Text(self.text, entries),
        })
    }
}

fn check_count(due: u64, found: usize) -> Result<()> {
    if due == found as u64 {
        return Ok(());
    }
    Err(Error::new(format!(
        "the header and its shape promise {due} entries, but the file has {found}"
    )))
}
