//! Signals, as people save them.

use waring_io::read::{self, FloatSignal, Options};

use crate::support::npy;

const TIMES: [f64; 4] = [0.0, 0.5, 1.0, 2.5];
const VALUES: [f64; 4] = [8.5, 4.25, -2.0, 1.0];

#[track_caller]
fn read_with(text: &str, set: impl FnOnce(&mut Options)) -> FloatSignal {
    let mut options = Options::default();
    set(&mut options);
    read::float_signal(text.as_bytes(), &options).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

#[track_caller]
fn read(text: &str) -> FloatSignal {
    read_with(text, |_| ())
}

/// The real parts of each channel, with −1 for a gap.
fn channels(signal: &FloatSignal) -> Vec<Vec<f64>> {
    let part = |&[re, _]: &[f64; 2]| if re.is_nan() { -1.0 } else { re };
    signal.channels.iter().map(|channel| channel.values.iter().map(part).collect()).collect()
}

fn notes(signal: &FloatSignal) -> String {
    signal.remarks.iter().map(|note| format!("{note}\n")).collect()
}

#[test]
fn a_table_is_read_however_it_is_saved() {
    for text in [
        "0 8.5\n0.5 4.25\n1 -2\n2.5 1",
        "t,y\r\n0,8.5\r\n0.5,4.25\r\n1,-2\r\n2.5,1\r\n",
        "volts,time\n8.5,0\n4.25,0.5\n-2,1\n1,2.5",
        "Data:  y   x\n  8.5E0  0\n  4.25  0.5\n  -2  1\n  1  2.5",
        "Zeit;Spannung\ns;V\n0;8,5\n0,5;4,25\n1;-2\n2,5;1",
        "Time\tCh A\n(ms)\t(mV)\n0\t8,5\n0,5\t4,25\n1\t-2\n2,5\t1",
        "Run 7\nA cooling cup\n\ntime,temp\n0,8.5\n0.5,4.25\n1,-2\n2.5,1",
        "Model,DS1054\nPoints,4\nGain,2,3\ntime,ch1\n0,8.5\n0.5,4.25\n1,-2\n2.5,1",
        "t,y,remark\n0,8.5,lid on\n0.5,4.25,\n1,-2,\"door, open\"\n2.5,1,",
        ",t,y\n0,0,8.5\n1,0.5,4.25\n2,1,-2\n3,2.5,1",
        "T,t\n8.5,0\n4.25,0.5\n-2,1\n1,2.5",
        "Time (s),450\n0,8.5\n0.5,4.25\n1,-2\n2.5,1",
        "t,t_err,y\n0,1,8.5\n0.5,1,4.25\n1,1,-2\n2.5,1,1",
        "time,a,time\n0,8.5,0\n0.5,4.25,0.5\n1,-2,1\n2.5,1,2.5",
        "time (mm:ss),y\n00:00,8.5\n00:00.5,4.25\n00:01,-2\n00:02.5,1",
        "t,y\n11:59:59 PM,8.5\n11:59:59.5 PM,4.25\n12:00:00 AM,-2\n12:00:01.5 AM,1",
        "# y t\n8.5 0\n4.25 0.5\n-2 1\n1 2.5",
        "0 0.5 1 2.5\n8.5 4.25 -2 1",
        "[[0, 8.5], [0.5, 4.25], [1, -2], [2.5, 1]]",
        r#"{"unit": "V", "y": [8.5, 4.25, -2, 1], "t": [0, 0.5, 1, 2.5]}"#,
        r#"[{"y": 8.5, "t": 0}, {"t": 0.5, "y": 4.25}, {"t": 1, "y": -2}, {"t": 2.5, "y": "1"}]"#,
        "{\"t\": 0, \"y\": 8.5}\n{\"t\": 0.5, \"y\": 4.25}\n{\"t\": 1, \"y\": -2}\n{\"t\": 2.5, \"y\": 1}",
        "when,y\n23:59:59,8.5\n23:59:59.5,4.25\n00:00:00,-2\n00:00:01.5,1",
        "y,stamp\n8.5,2024-02-29T23:59:59Z\n4.25,2024-03-01T00:59:59.5+01:00\n\
         -2,2024-03-01T00:00:00Z\n1,2024-03-01T00:00:01.5Z",
        "date,time,y\n2024-12-31,23:59:59,8.5\n2024-12-31,23:59:59.5,4.25\n\
         2025-01-01,00:00:00,-2\n2025-01-01,00:00:01.5,1",
        "2024-12-31 23:59:59 8.5\n2024-12-31 23:59:59.5 4.25\n\
         2025-01-01 00:00:00 -2\n2025-01-01 00:00:01.5 1",
    ] {
        let signal = read(text);
        assert_eq!(
            (&signal.times, channels(&signal)),
            (&TIMES.into(), vec![VALUES.into()]),
            "{text}"
        );
    }
}

#[test]
fn an_array_has_a_row_for_each_time() {
    let rows = TIMES.iter().zip(VALUES).flat_map(|(&t, y)| [t, y]);
    let file = npy("<f8", false, "(4, 2)", &rows.flat_map(f64::to_le_bytes).collect::<Vec<_>>());
    let signal = read::float_signal(&file, &Options::default()).unwrap();
    assert_eq!((&signal.times, channels(&signal)), (&TIMES.into(), vec![VALUES.into()]));
}

#[test]
fn a_list_takes_its_times_from_the_step() {
    for text in ["8.5, 4.25, -2, 1", "signal\n8.5\n4.25\n-2\n1", "[8.5, 4.25, -2, 1]"] {
        let signal = read_with(text, |options| options.step = Some(0.25));
        assert_eq!((&signal.times[1], channels(&signal)), (&0.25, vec![VALUES.into()]), "{text}");
    }
    let signal = read_with("8,1\n4,2\n2,3", |options| options.step = Some(2.0));
    assert_eq!((&signal.times, signal.channels.len()), (&vec![0.0, 2.0, 4.0], 2));
}

#[test]
fn dates_count_in_days() {
    let signal = read("day,cases\n2024-02-28,8\n2024-03-01,4\n2024-03-09,1");
    assert_eq!((&signal.times[..], &signal.time_name[..]), (&[0.0, 2.0, 10.0][..], "time (d)"));
    assert!(notes(&signal).contains("days from `2024-02-28`"));
}

#[test]
fn a_clock_passes_midnight_in_either_direction() {
    assert_eq!(read("08:00,8\n21:00,4\n01:00,2").times, [0.0, 46800.0, 61200.0]);
    assert_eq!(read("00:01,1\n00:00,2\n23:59,4\n23:58,8").times, [0.0, -60.0, -120.0, -180.0]);
}

#[test]
fn a_gap_keeps_the_other_samples_in_their_places() {
    for text in [
        "t,a,b\n0,8,1\n1,,2\n2,2,NaN\n3,1,4",
        "0,8,1\n1,,2\n2,2,\n3,1,4",
        "t a b\n0 8 1\n1 NA 2\n2 2 -\n3 1 4",
        r#"[{"t":0,"a":8,"b":1},{"t":1,"b":2},{"t":2,"a":2,"b":null},{"t":3,"a":1,"b":4}]"#,
    ] {
        assert_eq!(channels(&read(text)), [[8.0, -1.0, 2.0, 1.0], [1.0, 2.0, -1.0, 4.0]], "{text}");
    }
    assert_eq!(read("8\n4\n\n1\n0.5").times, [0.0, 1.0, 3.0, 4.0]);
    assert_eq!(read("8\n\n4\n\n2").times, [0.0, 1.0, 2.0]);
}

#[test]
fn each_channel_gets_its_own_sigma() {
    for text in [
        "t,450,err (%),500,SEM\n0,10,1,1,0.2\n1,4,1,2,0.2",
        "t,a,err,b,err\n0,8,0.1,1,0.2\n1,4,0.1,2,0.2",
        "t,a,b,b_sd,a_sd\n0,8,1,0.2,0.1\n1,4,2,0.2,0.1",
    ] {
        let firsts: Vec<f64> =
            read(text).channels.iter().map(|c| c.sigmas.as_ref().unwrap()[0]).collect();
        assert_eq!(firsts, [0.1, 0.2], "{text}");
    }
    let stress = read("t,sigma\n0,8\n1,4");
    assert!(stress.channels[0].sigmas.is_none() && channels(&stress) == [[8.0, 4.0]]);
}

#[test]
fn two_columns_may_be_one_complex_channel() {
    for text in ["t,re,im\n0,1,2\n1,3,-4", "t,z\n0,1+2j\n1,3-4j"] {
        assert_eq!(read(text).channels[0].values, [[1.0, 2.0], [3.0, -4.0]], "{text}");
    }
}

#[test]
fn columns_are_chosen_by_name_or_by_number() {
    let table = "t,Left (V),right\n0,8,1\n1,4,2";
    for (name, first) in [("Left (V)", 8.0), ("left", 8.0), ("3", 1.0)] {
        let signal = read_with(table, |options| options.columns = vec![name.into()]);
        assert_eq!((signal.channels.len(), channels(&signal)[0][0]), (1, first), "{name}");
    }
}

#[test]
fn what_cannot_be_read_is_named_with_its_row() {
    for (text, words) in [
        ("t,y\n0,8\n1,4 mV\n2,2", "`4 mV` in row 2 of the column `y` is not a finite number"),
        ("t,y\n0,8\n1,inf\n2,2", "`inf` in row 2"),
        ("t,y\n0,8\n1,4\n2,<0.5", "`<0.5` in row 3"),
        ("t,y\n0,8\nlate,4\n2,2", "`late` in row 2 is not a time"),
        ("date,y\n01/02/2024,8\n02/02/2024,4", "`01/02/2024` in row 1 is not a time"),
        ("date,y\n2024-02-28,8\n2024-02-30,4\n2024-03-01,2", "`2024-02-30` in row 2"),
        ("t,y,sigma\n0,8,0.1\n1,4,0", "the sigma `0` in row 2"),
        ("0 8\n1 4 5\n2 2", "the row that starts with `1` has length 3"),
        (r#"{"t": [0, 1, 2], "y": [8, 4]}"#, "`t` has 3 entries, but `y` has 2"),
        (r#"[{"t": 0, "y": 8}, 4]"#, "row 2 is not a record"),
        ("t,y,sigma\ns,V,mV\n0,8,1\n1,4,1", "are in `mV`, but the values in `V`"),
        ("time,a,time,b\n0,8,0,1\n1,4,2,1", "which differ in row 2"),
        ("# nothing", "no samples"),
    ] {
        let error = read::float_signal(text.as_bytes(), &Options::default()).expect_err(text);
        assert!(error.to_string().contains(words), "{text}\n{error}");
    }
}
