//! Tests of the three rules: every line has a fate, two readings are never settled in silence, and advice fits.

use fastrand::Rng;

use crate::tests::{read, run};

/// From multiple-precision arithmetic: a point, and its latitude, longitude and height.
const PLACES: [([&str; 3], [f64; 3]); 4] = [
    (["3771793.968", "140253.342", "5124304.349"], [53.809394439962, 2.129550001321, 72.99993067]),
    (["4027893.750", "307045.750", "4919475.000"], [50.797817366969, 4.359218124708, 149.5819974]),
    (["4865366.0", "4110737.0", "331121.0"], [2.995906222687, 40.194393231511, -24.03122018]),
    (["3149785.952", "598260.882", "5495348.493"], [59.907072576626, 10.754482964525, 63.8218218]),
];

/// Each row's label, and its place or a gap.
type Rows = Vec<(String, Option<usize>)>;

/// A result that is none of the places has a number beyond them.
fn rows_of(csv: &[u8]) -> Rows {
    let row = |line: &str| {
        let fields: Vec<_> = line.rsplitn(4, ',').collect();
        let is_here = |(_, truth): &(_, [f64; 3])| {
            let errors = (0..3).map(|i| (fields[2 - i].parse::<f64>().unwrap() - truth[i]).abs());
            errors.zip([1e-11, 1e-11, 2e-7]).all(|(error, limit)| error <= limit)
        };
        let place = || PLACES.iter().position(is_here).unwrap_or(PLACES.len());
        (fields[3].to_owned(), (!fields[0].is_empty()).then(place))
    };
    str::from_utf8(csv).unwrap().lines().map(row).collect()
}

#[track_caller]
fn assert_outcome(arguments: &str, file: &[u8], expected: &[(&str, Option<usize>)], notice: &str) {
    let (csv, said, is_whole) = run(&Vec::from_iter(arguments.split_whitespace()), file);
    let expected = Vec::from_iter(expected.iter().map(|&(label, place)| (label.to_owned(), place)));
    let file = file.escape_ascii();
    assert!(
        is_whole && said.contains(notice) && said.is_empty() == notice.is_empty(),
        "{file}: {said}"
    );
    assert_eq!(rows_of(&csv), expected, "{file}");
}

#[track_caller]
fn refusal(arguments: &str, file: &[u8]) -> String {
    let (_, said, is_whole) = run(&Vec::from_iter(arguments.split_whitespace()), file);
    assert!(!is_whole, "{}: {said}", file.escape_ascii());
    said
}

/// `@0` stands for the first place, with the delimiter that follows the digit.
fn table(text: &str) -> Vec<u8> {
    let spellings =
        (0..PLACES.len()).flat_map(|i| [",", " ", "\t"].map(|delimiter| (i, delimiter)));
    let spell = |text: String, (i, delimiter): (usize, &str)| {
        text.replace(&format!("@{i}{delimiter}"), &PLACES[i].0.join(delimiter))
    };
    spellings.fold(text.to_owned(), spell).into()
}

#[test]
fn ordinary_files_convert_with_no_option_and_no_message() {
    for (name, expected) in [
        ("trailing_comma.csv", &[("1", Some(0)), ("2", Some(1))][..]),
        ("short_last_field.csv", &[("A", Some(0)), ("B", Some(1))]),
        ("units_row.csv", &[("A", Some(0))]),
        ("r_write_table.txt", &[("1", Some(0)), ("2", Some(1))]),
        ("eci_and_ecef.csv", &[("0", Some(0))]),
        ("plain_and_ecef.csv", &[("0", Some(0))]),
        ("sigma_chosen.csv", &[("A", Some(0))]),
        ("plus_label.csv", &[("'+4712345678", Some(0)), ("'+1 234", Some(1))]),
    ] {
        assert_outcome("", &read(name), expected, "");
    }
    for file in [
        "id,x,y,z\nA,@0,,",
        "id,x,y,z,\nA,@0,",
        "id,x,y,z,sigma\nA,@0,",
        "id,x,y,z,vx,vy,vz\nA,@0,,1,2,3",
        "id,x,y,z,vx_ecef,vy_ecef,vz_ecef\nA,@0,,1,2,3",
        "id,X (ITRF2014),Y (ITRF2014),Z (ITRF2014)\nA,@0,",
        "id,pos[x],pos[y],pos[z]\nA,@0,",
        "id x y z\n km km km\nA 3771.793968 140.253342 5124.304349",
        "id;x;y;z\n;[mm];[mm];[mm]\nA;3771793968;140253342;5124304349",
        "\"name\" \"x\" \"y\" \"z\"\n\"7\" \"A\" @0 ",
        "\"x\",\"y\",\"z\"\n\"A\",@0,",
    ] {
        assert_outcome("", &table(file), &[("A", Some(0))], "");
    }
}

#[test]
fn every_line_has_a_fate() {
    let (gaps, both) = ("had no coordinates", &[("A", Some(0)), ("B", Some(1))]);
    let errors = [("1", Some(0)), ("2", None), ("3", None), ("4", Some(1))];
    assert_outcome("", &read("error_cells.csv"), &errors, gaps);
    assert_outcome("", &read("na_no_header.csv"), &[errors[0], errors[1], ("3", Some(1))], gaps);
    assert_outcome("", b"A,1,#DIV/0!,3", &[("A", None)], gaps);
    let noted = table("id e n u\nA NaN NaN NaN\n# a note of four\nB @1 ");
    assert_outcome("--columns 2,3,4", &noted, &[("A", None), both[1]], gaps);
    assert_outcome("", &table("@0,\n,,\n@1,"), &[errors[0], errors[1], ("3", Some(1))], gaps);
    assert_outcome("", &table("1 NaN NaN NaN\n2 @1 "), &[("1", None), ("2", Some(1))], gaps);
    assert_outcome(
        "",
        &read("commented_row.csv"),
        &both[..1],
        "1 line that could have been a row was skipped, line 3",
    );
    assert!(
        refusal("--columns 2,3,4", &read("first_row_damaged.csv")).contains("line 2: x is \"-\"")
    );
    assert!(refusal("", &table("A,-,-,-\nB,@1,")).contains("line 1: one of the three"));

    for (arguments, file, notice) in [
        (
            "",
            "id x y z\nC no fix yet\nA @0 \n# D @2 \nB @1 \nSum 1 2 3\nThe end",
            "3 lines that could have been rows were skipped. The first is line 2",
        ),
        ("", "A,@0,\n#C,@2,\nB,@1,", "line 2: it is a comment"),
        ("", "id,x,y,z\nA,@0,\nB,@1,\nC,lost", "line 4: it is below the last row"),
        (
            "--columns 2,3,4",
            "id,x,y,z\nC,lost,lost,lost\nA,@0,\nB,@1,",
            "line 2: it is above the first row",
        ),
    ] {
        assert_outcome(arguments, &table(file), both, notice);
    }
    assert_outcome(
        "",
        &table("@0\t\n\t\t\n@1\t"),
        &[errors[0], ("2", Some(1))],
        "line 2: it has no values",
    );
    let late = table(&("#N/A,#N/A,#N/A\n".repeat(30) + "@0,"));
    assert_eq!(rows_of(&run(&[], &late).0)[29..], [("30".into(), None), ("31".into(), Some(0))]);
}

#[test]
fn two_readings_are_never_settled_in_silence() {
    let only = &[("A", Some(0))];
    assert_outcome(
        "",
        &table("id,x,y,z,x_eci,y_eci,z_eci\nA,@0,,@1,"),
        only,
        "choose with --columns",
    );
    assert_outcome(
        "",
        &table("id,x,y,z\nA,@0,\n#B,@1,"),
        &[only[0], ("#B", Some(1))],
        "line 3 is taken as a row",
    );
    assert_outcome("--unit m", &table("id,x (mean),y (mean),z (mean)\nA,@0,"), only, "");
    assert_outcome("", &table("id,x,y,z,x_ecef,y_ecef\nA,@0,,1,2"), only, "\"x_ecef\" could be");
    assert!(refusal("", &read("survey_feet.csv")).contains("gives x in usft"));
    for (file, cause) in [
        ("id,Xpos,Ypos,Zpos,sigma_x,sigma_y,sigma_z\nA,@0,,1,2,3", "choose with --columns"),
        ("id,x_ft_us,y_ft_us,z_ft_us\nA,@0,", "gives x in ft"),
        ("id,x [furlong],y [furlong],z [furlong]\nA,@0,", "gives x in furlong"),
        ("id X (US survey foot) Y (US survey foot) Z (US survey foot)\nA @0 ", "in us survey foot"),
        ("id,x,y,z\n,ft,ft,ft\nA,@0,", "gives x in ft"),
        ("id,x_m,y_m,z_m\n,km,km,km\nA,@0,", "gives x two units"),
    ] {
        assert!(refusal("", &table(file)).contains(cause), "{file}");
    }
    for (arguments, file, line) in [
        ("--columns 2,3,4", read("name_with_number.txt"), 3),
        ("--columns 2,3,4", table("name x y z\nPillar 13 @2 "), 2),
        ("--columns 2,3,4", table("Pillar 13 @2 \nOslo @3 "), 1),
        ("", table("id,x,y,z,sigma\nA,@0,,0.1\nB,4865366.0,4110737.0,0.1"), 3),
    ] {
        let (_, said, _) = run(&Vec::from_iter(arguments.split_whitespace()), &file);
        assert!(said.starts_with(&format!("line {line}: ")) && said.contains("a guess"), "{said}");
    }
}

#[test]
fn the_advice_works() {
    let file = read("name_with_space.txt");
    let said = refusal("", &file);
    assert!(
        said.contains("put quotes around") && !said.contains("--columns") && !said.contains("grep"),
        "{said}"
    );
    let quoted = String::from_utf8(file).unwrap().replace("Old Mill", "\"Old Mill\"");
    assert_outcome("", quoted.as_bytes(), &[("Oslo", Some(3)), ("Old Mill", Some(1))], "");

    let file = String::from_utf8(read("fixed_width.ssc")).unwrap();
    assert!(refusal("", file.as_bytes()).contains("cut -c 1-9,38-78."));
    let cut = file.lines().map(|line| [&line[..9], &line[37..78.min(line.len())], "\n"].concat());
    let rows = rows_of(&run(&[], String::from_iter(cut).as_bytes()).0);
    assert_eq!(
        [&rows[0], &rows[2]],
        [&("90001M001".into(), Some(0)), &("90002M001".into(), Some(1))]
    );

    for (file, remedy) in [
        (read("week_seconds.txt"), "give --columns 3,4,5"),
        (read("keyword_comment.oem"), "give --columns 2,3,4"),
        (table("id,x,y,height\nA,@0,"), "no column is headed z"),
        (b"id,x,y\nA,3771793.968,140253.342".into(), "no column is headed z"),
        (table("id,x,y,z\nMill, Old,@0,"), "put quotes around a field that has a comma"),
        (table("id x y z\nA @0 \nlost signal\nB @1 "), "start the line with \"# \""),
        (table("id,x,y,z\nA,1,two,3"), "write one such as -1234.5. The output"),
    ] {
        let said = refusal("", &file);
        assert!(said.contains(remedy) && !said.contains("grep"), "{said}");
    }
}

/// A table of known places, with some of the oddities that files have.
struct Sample {
    arguments: Vec<String>,
    text: String,
    rows: Rows,
    /// Whether it has only what must convert with no message.
    is_clean: bool,
    /// Whether it has a line that could have been a row, and is none.
    has_false_row: bool,
}

impl Sample {
    fn new(random: &mut Rng) -> Self {
        let delimiter = random.choice([",", ";", "\t", "|", " "]).unwrap();
        let (is_spaced, has_header, has_labels) =
            (delimiter == " ", random.u8(..4) > 0, random.bool());
        let mut chance = |one_in: u8| random.u8(..one_in) == 0;
        let (has_rival, has_last) =
            (has_header && has_labels && chance(2), has_header && chance(2));
        let (is_numbered, has_units, is_in_feet) =
            (chance(4), has_header && chance(5), has_header && chance(20));
        let (says_ecef, last, end) =
            (!chance(3), if chance(2) { "roof" } else { "0.01" }, chance(5) && !is_spaced);
        let line = |label: &str, rival: [&str; 3], point: [&str; 3], last: Option<&str>| {
            let cells = has_labels
                .then_some(label)
                .into_iter()
                .chain(rival.into_iter().filter(|_| has_rival));
            let cells =
                cells.chain(point).chain(last.filter(|_| has_last)).chain(end.then_some(""));
            Vec::from_iter(cells).join(delimiter) + "\n"
        };

        let first = 1 + usize::from(has_labels) + 3 * usize::from(has_rival);
        let columns = ["--columns".into(), format!("{first},{},{}", first + 1, first + 2)];
        let arguments = if is_numbered { columns.into() } else { Vec::new() };
        let (mut text, mut rows, mut has_false_row) = (String::new(), Rows::new(), false);
        let mut is_clean = !is_in_feet && (says_ecef || is_numbered || !has_rival);
        if has_header {
            let unit = if is_in_feet && !has_units { "(usft)" } else { "" };
            let names = ["x", "y", "z"]
                .map(|axis| format!("{axis}{}{unit}", if says_ecef { "_ecef" } else { "_site" }));
            text += &line(
                "name",
                ["x_eci", "y_eci", "z_eci"],
                names.each_ref().map(String::as_str),
                Some("remark"),
            );
        }
        if has_units {
            let unit = [if is_in_feet { "usft" } else { "m" }; 3];
            text += &line("", unit, unit, Some(""));
        }
        let (count, is_odd) = (random.usize(2..7), random.bool());
        let sound = random.usize(..count);
        for i in 0..count {
            let (place, label) = (random.usize(..PLACES.len()), format!("P{i}"));
            let (point, rival) = (PLACES[place].0, PLACES[(place + 1) % PLACES.len()].0);
            let last = Some(last).filter(|_| random.u8(..4) > 0);
            let with = |cell, all: bool| {
                [0, 1, 2].map(|k| if all || k == i % 3 { cell } else { point[k] })
            };
            let gap = random.choice(["NaN", "#N/A", "#REF!", "#VALUE!", "#DIV/0!"]).unwrap();
            let mut row = (
                if has_labels { label.clone() } else { (rows.len() + 1).to_string() },
                Some(place),
            );
            let oddity = if is_odd && i != sound { random.u8(..10) } else { u8::MAX };
            is_clean &= oddity > 6;
            text += &match oddity {
                0 | 1 => {
                    row.1 = None;
                    line(&label, rival, with(gap, oddity == 0), last)
                }
                2 => line(&label, rival, with("-", random.bool()), last),
                // Without a header, the first row sets the pattern for the others.
                3 if has_labels && (has_header || i > sound) => {
                    row.0 = random.choice(["Old Mill", "Pillar 13", "Km 12.5"]).unwrap().into();
                    line(&row.0, rival, point, last.or(Some("0.01")))
                }
                4 | 5 if has_header || i > sound => {
                    let mark = random.choice(["# ", "#", "% ", "//"]).unwrap();
                    text += &(mark.to_owned() + &line(&label, rival, point, last));
                    has_false_row = true;
                    continue;
                }
                7 => "\n# checked by eye\n".to_owned() + &line(&label, rival, point, last),
                _ => line(&label, rival, point, last),
            };
            // No result is right for a damaged row, or for one in feet.
            rows.push(if oddity == 2 || is_in_feet { (row.0, Some(usize::MAX)) } else { row });
        }
        Self { arguments, text, rows, is_clean, has_false_row }
    }
}

#[test]
fn every_row_is_right_and_in_its_place_or_standard_error_says_so() {
    let (mut random, mut clean) = (Rng::with_seed(34), 0);
    for _ in 0..3000 {
        let Sample { arguments, text, rows, is_clean, has_false_row } = Sample::new(&mut random);
        let (csv, said, is_whole) =
            run(&Vec::from_iter(arguments.iter().map(String::as_str)), text.as_bytes());
        let is_right = is_whole && rows_of(&csv) == rows;
        // The count of gaps excuses no other fault.
        let has_warning = said.lines().any(|notice| !notice.contains("had no coordinates"));
        let is_accounted_for = if is_clean {
            is_right && said.is_empty()
        } else {
            has_warning || is_right && !has_false_row
        };
        assert!(
            is_accounted_for,
            "{arguments:?}\n{text}\n{}\n{said}",
            String::from_utf8_lossy(&csv)
        );
        clean += usize::from(is_clean);
    }
    assert!((1000..2000).contains(&clean), "{clean}");
}
