//! One set of prices, written in many ways.

use rv_data::jiff::civil::date;
use rv_data::{
    Columns, DateOrder, Decimal, Delimiter, Encoding, PriceFormat, Source, TableFormat, TimeFormat,
};

use crate::support::*;

fn file(header: &str, row: impl Fn(&Bar) -> String) -> String {
    table(header, &bars(), row)
}

fn stamped(stamp: impl Fn(&Bar) -> String) -> String {
    file("time,open,high,low,close", |b| format!("{},{}", stamp(b), b.ohlc(",")))
}

fn columns(text: &str) -> PriceFormat {
    PriceFormat::new().columns(text.parse::<Columns>().unwrap())
}

fn serial(bar: &Bar) -> f64 {
    (bar.epoch() + i64::from(bar.start.offset().seconds())) as f64 / 86_400.0 + 25_569.0
}

#[test]
#[rustfmt::skip]
fn vendors() {
    let reversed: Vec<Bar> = bars().into_iter().rev().collect();
    assert_all_read(true, [
        ("Yahoo", file("Datetime,Open,High,Low,Close,Adj Close,Volume", |b| format!("{},{},{},9", b.at("%F %T%:z"), b.ohlc(","), b.high))),
        ("yfinance", file("Price,Close,High,Low,Open,Volume\nTicker,X,X,X,X,X\nDatetime,,,,,", |b| format!("{},{},{},{},{},9", b.utc("%F %T+00:00"), b.close, b.high, b.low, b.open))),
        ("Alpha Vantage", table("date,1. open,2. high,3. low,4. close,5. volume", &reversed, |b| format!("{},{},9", b.ends(ISO), b.ohlc(",")))),
        ("Polygon", file("ticker,volume,open,close,high,low,window_start,transactions", |b| format!("X,9,{},{},{},{},{}000000000,3", b.open, b.close, b.high, b.low, b.epoch()))),
        ("Polygon's API", file("v,vw,o,c,h,l,t,n", |b| format!("9,{},{},{},{},{},{}000,3", b.low, b.open, b.close, b.high, b.low, b.epoch()))),
        ("Alpaca", file("symbol,timestamp,open,high,low,close,volume,trade_count,vwap", |b| format!("X,{},{},9,3,{}", b.utc("%FT%TZ"), b.ohlc(","), b.low))),
        ("Binance", file("", |b| format!("{}000,{},9.5,{}999,9000.1,3,4.5,4500.2,0", b.epoch(), b.ohlc(","), b.epoch() + 299))),
        ("Binance in microseconds", file("open_time,open,high,low,close,volume,close_time", |b| format!("{}000000,{},9,{}999999", b.epoch(), b.ohlc(","), b.epoch() + 299))),
        ("Coinbase", table("", &reversed, |b| format!("{},{},{},{},{},9.5", b.epoch(), b.low, b.high, b.open, b.close))),
        ("HistData", file("", |b| format!("{};{};0", b.at("%Y%m%d %H%M%S"), b.ohlc(";")))),
        ("MetaTrader 4", file("", |b| format!("{},{},9", b.at("%Y.%m.%d,%H:%M"), b.ohlc(",")))),
        ("MetaTrader 5", file("<DATE>\t<TIME>\t<OPEN>\t<HIGH>\t<LOW>\t<CLOSE>\t<TICKVOL>\t<VOL>\t<SPREAD>", |b| format!("{}\t{}\t9\t0\t2", b.at("%Y.%m.%d\t%T"), b.ohlc("\t")))),
        ("Finam", file("<TICKER>;<PER>;<DATE>;<TIME>;<OPEN>;<HIGH>;<LOW>;<CLOSE>;<VOL>", |b| format!("X;5;{};{};9", b.ends("%d/%m/%y;%H%M%S"), b.ohlc(";")))),
        ("Finam without a header", file("", |b| format!("X,5,{},{},9", b.ends("%y%m%d,%H%M"), b.ohlc(",")))),
        ("Stooq", file("<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>,<OPENINT>", |b| format!("X.US,5,{},{},9,0", b.at("%Y%m%d,%H%M%S"), b.ohlc(",")))),
        ("Dukascopy", file("Gmt time,Open,High,Low,Close,Volume", |b| format!("{},{},9", b.utc("%d.%m.%Y %T.000"), b.ohlc(",")))),
        ("Dukascopy, local", file("Local time,Open,High,Low,Close,Volume", |b| format!("{},{},9", b.at("%d.%m.%Y %T.000 GMT%z"), b.ohlc(",")))),
        ("TradingView", file("time,open,high,low,close,MA,Volume", |b| format!("{},{},NaN,9", b.epoch(), b.ohlc(",")))),
        ("Interactive Brokers", file(",date,open,high,low,close,volume,average,barCount", |b| format!("0,{},{},9,{},3", b.at("%Y%m%d %T US/Eastern"), b.ohlc(","), b.low))),
        ("FirstRate", file("", |b| format!("{},{},9", b.at(ISO), b.ohlc(",")))),
        ("NinjaTrader", file("", |b| format!("{};{};9", b.ends("%Y%m%d %H%M%S"), b.ohlc(";")))),
        ("TradeStation", file("\"Date\",\"Time\",\"Open\",\"High\",\"Low\",\"Close\",\"Up\",\"Down\"", |b| format!("{},{},4,5", b.ends("%m/%d/%Y,%-H%M"), b.ohlc(",")))),
        ("quantmod", file("\"X.Open\" \"X.High\" \"X.Low\" \"X.Close\"", |b| format!("\"{}\" {}", b.at(ISO), b.ohlc(" ")))),
    ]);
}

#[test]
#[rustfmt::skip]
fn stamps() {
    let patterns = [
        "%FT%T", "%F %H:%M", "%FT%T.000%z", "%F %T %Z", "%Y/%m/%d-%H:%M", "%Y%m%d%H%M%S", "%Y%m%d%H%M", "%Y%m%dT%H%M%S",
        "%d.%m.%Y %H:%M", "%d/%m/%Y %T", "%-m/%-d/%Y %-I:%M %p", "%m/%d/%y %I:%M:%S %p", "%d-%b-%Y %T", "\"%B %-d, %Y %-I:%M %P\"",
        "%a %d %b %Y %T %z", "%Y年%m月%d日 %H:%M",
    ];
    assert_all_read(true, patterns.map(|pattern| (pattern, stamped(|b| b.at(pattern)))));
    assert_all_read(true, [
        ("seconds", stamped(|b| format!("{}.0", b.epoch()))),
        ("exponent", stamped(|b| format!("{:e}", b.epoch() as f64 * 1e3))),
        ("serial", stamped(|b| format!("{:.6}", serial(b)))),
        ("serial without a header", file("", |b| format!("{},{}", serial(b), b.ohlc(",")))),
        ("serial and fraction", file("Date,Time,Open,High,Low,Close", |b| format!("{},{:.8},{}", serial(b).floor(), serial(b).fract(), b.ohlc(",")))),
        ("fields", file("year,month,day,hour,minute,open,high,low,close", |b| format!("{},{}", b.at("%Y,%-m,%-d,%-H,%-M"), b.ohlc(",")))),
        ("time first", file("Time,Open,High,Low,Close,Date", |b| format!("{},{},{}", b.at("%-I:%M %p"), b.ohlc(","), b.at("%F 00:00:00")))),
        ("unpadded", file("date,time,open,high,low,close", |b| format!("{},{}", b.at("%Y%m%d,%-H%M%S"), b.ohlc(",")))),
    ]);
}

#[test]
#[rustfmt::skip]
fn delimiters_marks_and_layouts() {
    let plain = csv(&bars());
    let grouped = |price: f64, thousands: &str, mark: &str| {
        let text = format!("{price:.2}").replace('.', mark);
        if price < 1000.0 { text } else { format!("1{thousands}{}", &text[1..]) }
    };
    let marked = |between: &str, thousands, mark| file(&["time", "open", "close"].join(between), |b| {
        [b.at(ISO), grouped(b.open, thousands, mark), grouped(b.close, thousands, mark)].join(between)
    });
    let lines: Vec<&str> = plain.lines().collect();
    let with_line = |at: usize, extra: &str| [&lines[..at], &[extra], &lines[at..]].concat().join("\n");
    assert_all_read(true, [
        ("pipes", plain.replace(',', " | ")),
        ("decimal commas", marked(";", "", ",")),
        ("points between thousands", marked(";", ".", ",")),
        ("spaces between thousands", marked("\t", "\u{a0}", ",")),
        ("apostrophes", marked(";", "'", ".")),
        ("quoted", marked("\",\"", ",", ".").lines().map(|line| format!("\"{line}\"\n")).collect()),
        ("single spaces", plain.replace(',', " ")),
        ("aligned", marked("    ", "", ",")),
        ("aligned, with AM and PM", file("Date Time Open High Low Close Adj Close", |b| format!("{} {} 1", b.at("%m/%d/%Y %I:%M %p"), b.ohlc("  ")))),
        ("CR", plain.replace('\n', "\r")),
        ("CRLF", plain.replace('\n', "\r\n")),
        ("titles", format!("sep=,\nPrices of X, 5 minutes\nExported,2024-03-14 08:00\n\n# in dollars\n{plain}")),
        ("commented header", format!("# {plain}")),
        ("units", with_line(1, "New York,USD,USD,USD,USD")),
        ("groups", format!("when,price,price,price,price\n{plain}")),
        ("repeated header", with_line(90, lines[0])),
        ("empty rows", with_line(90, ",,,,\n\n  ")),
        ("comment", with_line(90, "# 2024-03-11 10:25:00,1,1,1,1")),
        ("total", format!("{plain}Total,1,2,3,4\nDownloaded on 2024-03-14")),
        ("ragged", file("time,open,high,low,close,volume", |b| format!("{},{}{}", b.at(ISO), b.ohlc(","), ["", ",9", ",9,x"][b.epoch() as usize / 300 % 3]))),
        ("row names", file("time,open,high,low,close", |b| format!("r,{},{}", b.at(ISO), b.ohlc(",")))),
        ("reversed columns", file("CLOSE,LOW,HIGH,OPEN,TIME", |b| format!("{},{},{},{},{}", b.close, b.low, b.high, b.open, b.at(ISO)))),
        ("open, close, high, low without a header", file("", |b| format!("{},{},{},{},{}", b.at(ISO), b.open, b.close, b.high, b.low))),
        ("close first without a header", file("", |b| format!("{},{},{},{},{}", b.at(ISO), b.close, b.high, b.low, b.open))),
    ]);
}

#[test]
fn closes_alone_and_quotes() {
    assert_all_read(
        false,
        [
            ("price", file("time,price", |b| format!("{},{}", b.at(ISO), b.close))),
            ("no header", file("", |b| format!("{},{},{}", b.at(ISO), b.close, b.epoch() * 7919 % 997 + 1))),
            (
                "adjusted",
                file("time,open,adj close", |b| format!("{},{},{}", b.at(ISO), 1.1 * b.open, b.close)),
            ),
            (
                "quotes",
                file("time,bid,ask", |b| format!("{},{},{}", b.at(ISO), b.close - 0.25, b.close + 0.25)),
            ),
            ("bare quotes", file("", |b| format!("{},{},{},0", b.at(ISO), b.close - 0.25, b.close + 0.25))),
        ],
    );
}

#[test]
fn languages_and_encodings() {
    let encoded = |header: &str, encoding: &'static encoding_rs::Encoding| {
        encoding.encode(&file(header, |b| format!("{};{};{}", b.at(ISO), b.close, b.open))).0.into_owned()
    };
    let plain = csv(&bars());
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{plain}").encode_utf16().flat_map(bytes).collect()
    };
    assert_all_read(
        true,
        [
            ("marked UTF-8", format!("\u{feff}{plain}").into_bytes()),
            ("UTF-16LE", utf16("\u{feff}", u16::to_le_bytes)),
            ("UTF-16BE", utf16("\u{feff}", u16::to_be_bytes)),
            ("unmarked UTF-16LE", utf16("", u16::to_le_bytes)),
            ("unmarked UTF-16BE", utf16("", u16::to_be_bytes)),
            ("German", encoded("Zeit;Schluss;Eröffnung", encoding_rs::WINDOWS_1252)),
            ("French", encoded("Date;Clôture;Ouverture", encoding_rs::WINDOWS_1252)),
            ("Polish", encoded("Data;Zamknięcie;Otwarcie", encoding_rs::WINDOWS_1250)),
            ("Russian", encoded("Время;Закрытие;Открытие", encoding_rs::WINDOWS_1251)),
            ("Chinese", encoded("时间;收盘;开盘", encoding_rs::GBK)),
            ("Taiwanese", encoded("時間;收盤價;開盤價", encoding_rs::BIG5)),
            ("Japanese", encoded("日時;終値;始値", encoding_rs::SHIFT_JIS)),
            ("Korean", encoded("일시;종가;시가", encoding_rs::EUC_KR)),
        ],
    );
}

#[test]
fn several_files_make_one_series_in_any_order() {
    let bars = bars();
    // The first file's dates are settled by the second's, and the two overlap.
    let slashed = |bars| table("", bars, |b| format!("{};{}", b.at("%d/%m/%Y %T"), b.ohlc(";")));
    let files = [slashed(&bars[..100]), slashed(&bars[150..]), csv(&bars[90..150])];
    let sources = files.map(|file| Source::from_bytes("part", file));
    assert_same(
        nyse().read_files(&PriceFormat::new(), sources).unwrap().series.values(),
        &expected(&bars, 78, true),
    );
}

#[test]
fn the_order_of_dates_comes_from_the_whole_file_or_is_asked_for() {
    let slashed =
        |bars: &[Bar]| table("time,close", bars, |b| format!("{},{}", b.at("%m/%d/%Y %T"), b.close));
    let long = walk(run(date(2024, 5, 1), 0, 0, "UTC", 13 * 288));
    assert_eq!(read(slashed(&long), &hours("00:00-24:00", "UTC")).series.dates()[1], date(2024, 5, 2));

    let short = slashed(&bars()[..156]);
    insta::assert_snapshot!(refusal(&*short, &nyse()), @"prices.csv: the order of day and month is open in every date, such as 03/08/2024; pass --date-order dmy if it is 2024-08-03 or --date-order mdy if it is 2024-03-08");
    let told = try_read(&*short, &nyse(), &PriceFormat::new().date_order(DateOrder::MonthFirst)).unwrap();
    assert_eq!(told.series.dates(), &DAYS[..2]);
    assert_says(&refusal(format!("{}14/03/2024 09:30:00,1000", slashed(&bars())), &nyse()), "day and month");
}

#[test]
fn several_symbols_are_listed_and_one_is_chosen() {
    let long =
        file("time,ticker,open,close", |b| format!("{0},B,5,6\n{0},A,{1},{2}", b.at(ISO), b.open, b.close));
    let wide = file("Price,Close,Close,Open,Open\nTicker,B,A,B,A", |b| {
        format!("{},6,{},5,{}", b.at(ISO), b.close, b.open)
    });
    let bare = file("", |b| format!("B,{0},5,6,5,6\nA,{0},{1}", b.at(ISO), b.ohlc(",")));
    for (file, listed) in [(long, "A and B"), (wide, "B and A"), (bare, "A and B")] {
        assert_says(
            &refusal(&*file, &nyse()),
            &format!("several symbols: {listed}; choose one with --symbol"),
        );
        let symbol = |name: &str| try_read(&*file, &nyse(), &PriceFormat::new().symbol(name.to_owned()));
        assert_same(symbol("a").unwrap().series.values(), &expected(&bars(), 78, true));
        assert_says(&symbol("C").unwrap_err().to_string(), listed);
    }
}

#[test]
fn every_guess_can_be_overridden() {
    let odd = file("1|2|3\nwhen|b|a", |b| {
        format!("{}|{}|{}", b.at("%Y-%j@%Hh%M"), b.close, b.open).replace('.', ",")
    });
    assert_says(&refusal(&*odd, &nyse()), "--columns time=N");
    let table =
        TableFormat::new().delimiter(Delimiter::Pipe).decimal(Decimal::Comma).skip_rows(1).header_rows(1);
    let format = columns("time=when,close=B,open=3")
        .table(table.encoding("latin1".parse::<Encoding>().unwrap()))
        .time_format("%Y-%j@%Hh%M".parse::<TimeFormat>().unwrap());
    assert_same(try_read(odd, &nyse(), &format).unwrap().series.values(), &expected(&bars(), 78, true));
    let closes = try_read(csv(&bars()), &nyse(), &columns("open=none")).unwrap();
    assert_same(closes.series.values(), &expected(&bars(), 78, false));
}

#[test]
fn what_could_be_misread_is_refused() {
    let plain = csv(&bars());
    let cases = [
        (file("time,a,b", |b| format!("{},{},{}", b.at(ISO), b.open, b.close)), "which column is the price"),
        (
            file("time,open,high,low", |b| format!("{},{},{},{}", b.at(ISO), b.open, b.high, b.low)),
            "--columns close=N",
        ),
        (
            file("time,price", |b| format!("{},{:.2}", b.at(ISO), b.close).replace('.', ",")),
            "commas in numbers",
        ),
        (format!("{plain}time,close,high,low,open\n"), "another order"),
        (stamped(|b| b.at("%F %T CST")), "--input-tz America/Chicago or Asia/Shanghai"),
        (
            table("date,close", &walk((1..20).flat_map(|d| run(date(2024, 1, d), 0, 0, "UTC", 1))), |b| {
                b.at("%F,5")
            }),
            "intraday",
        ),
        ("time,close\n".to_owned(), "no rows of data"),
        (String::new(), "empty"),
        ("{\"results\": []}".to_owned(), "JSON"),
    ];
    for (file, part) in cases {
        assert_says(&refusal(file, &nyse()), part);
    }
}

#[test]
fn a_mark_before_three_digits_is_settled_by_the_other_prices() {
    let whole: Vec<Bar> =
        bars().into_iter().map(|b| Bar { close: (4.0 * b.close - 3000.0).round(), ..b }).collect();
    assert!(whole.iter().any(|b| b.close < 1000.0) && whole.iter().any(|b| b.close > 1000.0));
    for mark in [".", ","] {
        let price = |b: &Bar| {
            if b.close < 1000.0 { b.close.to_string() } else { format!("1{mark}{:03}", b.close - 1000.0) }
        };
        let file = table("time;close", &whole, |b| format!("{};{}", b.at(ISO), price(b)));
        assert_same(read(file, &nyse()).series.values(), &expected(&whole, 78, false));
    }
}
