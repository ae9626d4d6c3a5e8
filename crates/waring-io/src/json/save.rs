//! Writing.

use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};
use waring_algorithms::{Atom, Decimal, DecimalTerm, Orbit, Outcome, Over, Verdict};
use waring_arith::{PackedIntegers, Phase, Rational, parallel};
use waring_poly::CoefficientField;

use super::names::{FORMAT, REASONS, field_name, name_of};
use crate::notation::{Style, element_text, float_text, polynomial_text};
use crate::report::{Any, Report, Stats};

/// A report as a JSON object. Its keys keep a fixed order.
pub struct Document<'a>(Vec<(&'static str, Member<'a>)>);

/// Orbits can hold millions of numbers, so they are never turned into a tree of values.
#[derive(serde::Serialize)]
#[serde(untagged)]
enum Member<'a> {
    Value(Value),
    Orbits(Vec<OrbitObject<'a>>),
}

impl<'a> Document<'a> {
    /// The object for a report.
    pub fn new(report: Any<'a>) -> Self {
        let (variables, degree, stats) = report.common();
        let mut doc = Self(vec![]);
        doc.put("format", FORMAT).put("variables", variables);
        match report {
            Any::Decomposition(report) => doc.decomposition(report),
            Any::Decision(Report { result, error_bound, .. }) => {
                doc.put("degree", degree).verdict(result.over, &result.verdict);
                doc.put("error_bound", error_bound.probability().to_string());
            }
            Any::Minimisation(Report { result, .. }) => {
                let field = result.coefficient_field.as_ref();
                let rows = result
                    .forms
                    .rows()
                    .map(|row| row.iter().map(|x| element_text(x, field)).collect());
                let names: Vec<String> =
                    result.pivots.iter().map(|&j| variables[j].clone()).collect();
                doc.put("degree", degree).put("essential_variables", names.len()).field(field);
                doc.put("forms", rows.collect::<Vec<Vec<_>>>());
                doc.put("reduced", polynomial_text(&result.reduced, &names, Style::Text))
                    .put("reduced_variables", names);
            }
            Any::Rank(report @ Report { result, .. }) => {
                doc.put("homogenised", result.homogenised)
                    .put("degree", degree)
                    .field(result.coefficient_field.as_ref());
                doc.put("lower_bound", result.lower_bound).put("rank", result.rank);
                if result.rank.is_some() {
                    doc.put("unique", result.unique).orbits(&result.orbits).terms(report);
                }
            }
            Any::Fitted(Report { result, .. }) => {
                let term = |numbers: &Vec<[f64; 2]>| {
                    let mut pairs = numbers.iter().map(float_text).map(|z| [z.re, z.im]);
                    json!({"coefficient": pairs.next(), "form": pairs.collect::<Vec<_>>()})
                };
                doc.put("homogenised", result.homogenised)
                    .put("degree", degree)
                    .put("rank", result.terms.len());
                doc.put("terms", result.terms.iter().map(term).collect::<Vec<_>>());
                doc.put("residual", result.residual)
                    .put("condition", result.condition)
                    .put("fit", result.fit);
                if let Some(unique) = result.unique {
                    doc.put("unique", unique);
                }
            }
        }
        // Exact atoms are written only beside the number of digits that they promise.
        if let Some(atoms) = report.atoms()
            && report.orbits_without_digits().is_none()
        {
            doc.put("atoms", atoms.iter().map(atom_object).collect::<Vec<_>>());
        }
        if let Some(stats) = stats {
            doc.put("stats", stats_object(stats));
        }
        doc
    }

    /// Writes the object with a line for each key and each orbit.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        /// Orbits that are rendered together, on all threads.
        const BATCH: usize = 128;
        for (k, (key, member)) in self.0.iter().enumerate() {
            write!(out, "{}\n  \"{key}\": ", if k == 0 { "{" } else { "," })?;
            let Member::Orbits(orbits) = member else {
                serde_json::to_writer(&mut *out, member)?;
                continue;
            };
            let mut separator = "\n    ";
            out.write_all(b"[")?;
            for batch in orbits.chunks(BATCH) {
                for line in
                    parallel::map(batch, serde_json::to_vec).collect::<Result<Vec<_>, _>>()?
                {
                    out.write_all(std::mem::replace(&mut separator, ",\n    ").as_bytes())?;
                    out.write_all(&line)?;
                }
            }
            out.write_all(if orbits.is_empty() { b"]" } else { b"\n  ]" })?;
        }
        out.write_all(b"\n}\n")
    }

    fn put(&mut self, key: &'static str, value: impl Serialize) -> &mut Self {
        self.0.push((key, Member::Value(json!(value))));
        self
    }

    fn decomposition(&mut self, report: &'a Report<Outcome>) {
        let result = &report.result;
        let fields = json!({"C": result.fields.complex, "R": result.fields.real, "Q": result.fields.rational});
        self.put("homogenised", result.homogenised)
            .put("degree", result.degree)
            .field(result.coefficient_field.as_ref());
        self.put("essential_variables", result.essential_variables)
            .verdict(result.over, &result.verdict)
            .put("fields", fields);
        if result.verdict.is_yes() {
            self.put("rank", result.rank()).orbits(&result.orbits).terms(report);
            self.put("unique", result.degree != 2 || result.rank() < 2);
            if let Some(properties) = &result.properties {
                if let Some(signature) = properties.signature {
                    self.put(
                        "signature",
                        json!({"positive": signature.positive, "negative": signature.negative}),
                    );
                }
                let unit = properties.unit_weights;
                self.put(
                    "unit_weights",
                    json!({"C": unit.complex, "R": unit.real, "Q": unit.rational}),
                );
                self.put("orthogonal", properties.orthogonal);
            }
        } else if report.certificate {
            self.put("certificate", certificate(result));
        }
        self.put("error_bound", report.error_bound.probability().to_string());
    }

    fn verdict(&mut self, over: Over, verdict: &Verdict) -> &mut Self {
        self.put("over", field_name(over)).put("decomposable", verdict.is_yes());
        verdict
            .reason
            .into_iter()
            .fold(self, |doc, reason| doc.put("reason", name_of(&REASONS, reason)))
    }

    fn field(&mut self, field: Option<&CoefficientField>) -> &mut Self {
        let Some(field) = field else { return self };
        let embedding = field.embedding();
        let mut object = json!({"minpoly": coefficients(embedding.field().modulus()), "near": coefficients(embedding.near())});
        match field.radicands() {
            Some(radicands) => object["radicands"] = json!(strings(radicands)),
            None => object["name"] = json!(field.name()),
        }
        self.put("coefficient_field", object)
    }

    fn orbits(&mut self, orbits: &'a [Orbit]) -> &mut Self {
        self.0.push(("orbits", Member::Orbits(orbits.iter().map(OrbitObject).collect())));
        self
    }

    fn terms<T>(&mut self, report: &Report<T>) -> &mut Self {
        let Some((digits, terms)) = &report.terms else { return self };
        let term = |DecimalTerm { coefficient, form, .. }: &DecimalTerm| {
            let form: Vec<_> = form.iter().map(|z| [&z.re, &z.im]).collect();
            json!({"coefficient": [coefficient.re, coefficient.im], "form": form})
        };
        self.put("digits", digits)
            .0
            .push(("terms", Member::Value(terms.iter().map(term).collect())));
        self
    }
}

impl Serialize for Document<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, member)| (key, member)))
    }
}

struct OrbitObject<'a>(&'a Orbit);

impl Serialize for OrbitObject<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (orbit, mut map) = (self.0, serializer.serialize_map(None)?);
        map.serialize_entry("minpoly", &coefficients(orbit.minpoly()))?;
        if let Some(factor) = orbit.factor() {
            map.serialize_entry(
                "factor",
                &factor.iter().map(|c| coefficients(c)).collect::<Vec<_>>(),
            )?;
        }
        map.serialize_entry("coefficient", &coefficients(orbit.coefficient()))?;
        match orbit.as_rational() {
            Some((_, form)) => map.serialize_entry("form", &IntegerForm(form))?,
            None => map.serialize_entry(
                "form",
                &orbit.form().iter().map(|x| coefficients(x)).collect::<Vec<_>>(),
            )?,
        }
        if let Some(denominator) = orbit.denominator() {
            map.serialize_entry("denominator", &coefficients(denominator))?;
        }
        map.end()
    }
}

struct IntegerForm<'a>(&'a PackedIntegers);

struct Entry<'a>(Result<i64, &'a waring_arith::Integer>);

impl Serialize for IntegerForm<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.0.len()).map(|j| [Entry(self.0.word(j))]))
    }
}

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Ok(word) => serializer.serialize_str(itoa::Buffer::new().format(word)),
            Err(integer) => serializer.collect_str(integer),
        }
    }
}

fn strings<T: ToString>(numbers: &[T]) -> Vec<String> {
    numbers.iter().map(T::to_string).collect()
}

/// The zero polynomial is written with one coefficient.
fn coefficients(p: &[Rational]) -> Vec<String> {
    if p.is_empty() { vec!["0".into()] } else { strings(p) }
}

fn atom_object(atom: &Atom) -> Value {
    let pair = |z: &Decimal| json!([z.re, z.im]);
    let node = atom.node.as_ref().map(|node| node.iter().map(pair).collect::<Vec<_>>());
    json!({"weight": pair(&atom.weight), "node": node})
}

fn certificate(outcome: &Outcome) -> Value {
    let Some(witness) = &outcome.witness else {
        let orbits: Vec<_> = outcome.orbits.iter().map(OrbitObject).collect();
        return if orbits.is_empty() { Value::Null } else { json!({"orbits": orbits}) };
    };
    let table = |rows: &[Vec<u64>]| rows.iter().map(|row| strings(row)).collect::<Vec<_>>();
    json!({
        "prime": witness.prime.to_string(),
        "points": table(&witness.points),
        "values": strings(&witness.values),
        "vectors": table(&witness.vectors),
        "residue": witness.residue.to_string(),
    })
}

pub(crate) fn certificate_text(outcome: &Outcome) -> String {
    certificate(outcome).to_string()
}

fn stats_object(stats: &Stats) -> Value {
    let counts = |p: &Phase| {
        json!({
            "black_box_calls": p.black_box_calls,
            "field_operations": p.field_operations,
            "largest_bit_size": p.largest_bit_size,
            "primes": p.primes,
        })
    };
    let phase = |p: &Phase| {
        let mut object = counts(p);
        (object["name"], object["seconds"]) = (json!(p.name), json!(p.seconds));
        object
    };
    let mut object = counts(&Phase::total(&stats.phases));
    object["seconds"] = stats.phases.iter().map(|p| (p.name.clone(), p.seconds)).collect();
    object["phases"] = stats.phases.iter().map(phase).collect();
    (object["seed"], object["threads"]) = (json!(stats.seed), json!(stats.threads));
    object["kernel"] = json!(stats.kernel.map(|kernel| kernel.to_string()));
    object["error_bits"] = json!(stats.error.bits());
    object
}
