//! Gzip, zip, xlsx, Parquet and Arrow.

use std::io::{Cursor, Write};

use rv_data::{PriceFormat, TableFormat};

use crate::support::*;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook with two sheets of these rows. Style 1 is a date and time.
pub fn workbook(sheets: [&str; 2], from_1904: bool) -> Vec<u8> {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link =
        |id, kind, target| format!(r#"<Relationship Id="{id}" Type="{KINDS}/{kind}" Target="{target}"/>"#);
    let links = |links: &[String]| format!("<Relationships>{}</Relationships>", links.concat());
    let [first, second] = sheets.map(|rows| format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"));
    let book = format!(
        r#"<workbook xmlns:r="{KINDS}"><workbookPr date1904="{}"/><sheets><sheet name="One" sheetId="1" r:id="a"/>
        <sheet name="Two" sheetId="2" r:id="b"/></sheets></workbook>"#,
        u8::from(from_1904)
    );
    zip(&[
        ("[Content_Types].xml", "<Types/>"),
        ("_rels/.rels", &links(&[link("w", "officeDocument", "xl/workbook.xml")])),
        ("xl/workbook.xml", &book),
        (
            "xl/_rels/workbook.xml.rels",
            &links(&[link("a", "worksheet", "worksheets/1.xml"), link("b", "worksheet", "worksheets/2.xml")]),
        ),
        (
            "xl/styles.xml",
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>"#,
        ),
        ("xl/worksheets/1.xml", &first),
        ("xl/worksheets/2.xml", &second),
    ])
}

fn words(words: &[&str]) -> String {
    let cells = words.iter().map(|word| format!(r#"<c t="inlineStr"><is><t>{word}</t></is></c>"#));
    format!("<row>{}</row>", cells.collect::<String>())
}

/// The rows of a sheet, with dates and times in separate cells. `origin` is the serial number of 1970.
pub fn sheet(origin: i64) -> String {
    table(&words(&["Date", "Time", "Open", "Close"]), &bars(), |b| {
        let wall = b.epoch() + i64::from(b.start.offset().seconds());
        let (day, time) = (wall / 86_400 + origin, (wall % 86_400) as f64 / 86_400.0);
        format!(
            r#"<row><c s="1"><v>{day}</v></c><c s="1"><v>{time}</v></c><c><v>{}</v></c><c><v>{}</v></c></row>"#,
            b.open, b.close
        )
    })
}

#[test]
fn archives_and_workbooks() {
    let plain = csv(&bars());
    let (front, back) = plain.as_bytes().split_at(1000);
    let notes = words(&["Read me"]);
    assert_all_read(
        true,
        [
            ("gzip", gzip(plain.as_bytes())),
            ("joined gzip", [gzip(front), gzip(back)].concat()),
            ("padded gzip", [gzip(front), vec![0; 9], gzip(back), vec![0; 512]].concat()),
            ("zip", zip(&[("about.txt", "5 minutes"), ("prices.csv", &plain)])),
            ("xlsx", workbook([&notes, &sheet(25_569)], false)),
            ("xlsx from 1904", workbook([&sheet(24_107), &notes], true)),
        ],
    );
}

#[test]
fn a_choice_between_tables_is_left_to_the_user() {
    assert_says(&refusal(zip(&[("a.csv", ""), ("b.csv", "")]), &nyse()), r#""a.csv" and "b.csv""#);
    let twice = workbook([&sheet(25_562), &sheet(25_569)], false);
    assert_says(&refusal(&*twice, &nyse()), r#""One" and "Two" all hold data; pass --sheet"#);
    let format = PriceFormat::new().table(TableFormat::new().sheet("two".to_owned()));
    assert_eq!(try_read(twice, &nyse(), &format).unwrap().series.dates(), DAYS);
}

/// A Parquet file whose times are `stamp` of each bar, with opens as decimals and a last row of nulls.
#[cfg(feature = "parquet")]
pub fn parquet(kind: &str, stamp: impl Fn(&Bar) -> i64) -> Vec<u8> {
    use parquet::data_type::{DoubleType, Int64Type};

    let schema = format!(
        "message m {{ required int64 t {kind}; required int64 open (DECIMAL(12,2)); optional double close; }}"
    );
    let schema = parquet::schema::parser::parse_message_type(&schema).unwrap();
    let mut file =
        parquet::file::writer::SerializedFileWriter::new(Vec::new(), schema.into(), Default::default())
            .unwrap();
    for bars in bars().chunks(100) {
        let rows = || bars.iter().chain(bars.last());
        let mut group = file.next_row_group().unwrap();
        for numbers in [
            rows().map(&stamp).collect::<Vec<_>>(),
            rows().map(|b| (100.0 * b.open).round() as i64).collect(),
        ] {
            let mut column = group.next_column().unwrap().unwrap();
            column.typed::<Int64Type>().write_batch(&numbers, None, None).unwrap();
            column.close().unwrap();
        }
        let closes: Vec<f64> = bars.iter().map(|b| b.close).collect();
        let mut column = group.next_column().unwrap().unwrap();
        column
            .typed::<DoubleType>()
            .write_batch(&closes, Some(&[vec![1; bars.len()], vec![0]].concat()), None)
            .unwrap();
        column.close().unwrap();
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

#[test]
#[cfg(feature = "parquet")]
fn parquet_with_instants_and_wall_times() {
    let wall = |b: &Bar| b.epoch() + i64::from(b.start.offset().seconds());
    assert_all_read(
        true,
        [
            ("UTC", parquet("(TIMESTAMP(MILLIS,true))", |b| b.epoch() * 1000)),
            ("naive", parquet("(TIMESTAMP(NANOS,false))", |b| wall(b) * 1_000_000_000)),
            ("integers", parquet("", Bar::epoch)),
        ],
    );
}

/// A compressed Arrow file or stream of two batches. Its first column is a dictionary of text, and the others are floats.
#[cfg(feature = "arrow")]
pub fn arrow(names: &[&str], rows: &[Vec<serde_json::Value>], is_file: bool) -> Vec<u8> {
    use std::sync::Arc;

    use arrow_array::types::Int32Type;
    use arrow_array::{ArrayRef, DictionaryArray, Float64Array, RecordBatch};
    use arrow_ipc::CompressionType;
    use arrow_ipc::writer::{FileWriter, IpcWriteOptions, StreamWriter};

    let column = |k: usize| -> ArrayRef {
        match k {
            0 => Arc::new(rows.iter().map(|row| row[0].as_str()).collect::<DictionaryArray<Int32Type>>()),
            _ => Arc::new(rows.iter().map(|row| row[k].as_f64()).collect::<Float64Array>()),
        }
    };
    let whole = RecordBatch::try_from_iter((0..names.len()).map(|k| (names[k], column(k)))).unwrap();
    let batches = [whole.slice(0, 9), whole.slice(9, rows.len() - 9)];
    let options = |codec| IpcWriteOptions::default().try_with_compression(Some(codec)).unwrap();
    if is_file {
        let mut out = FileWriter::try_new_with_options(
            Vec::new(),
            &whole.schema(),
            options(CompressionType::LZ4_FRAME),
        )
        .unwrap();
        batches.iter().for_each(|batch| out.write(batch).unwrap());
        return out.into_inner().unwrap();
    }
    let mut out =
        StreamWriter::try_new_with_options(Vec::new(), &whole.schema(), options(CompressionType::ZSTD))
            .unwrap();
    batches.iter().for_each(|batch| out.write(batch).unwrap());
    out.into_inner().unwrap()
}
