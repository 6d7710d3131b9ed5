//! Column names in the languages that vendors use.

use std::collections::HashMap;
use std::sync::LazyLock;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A date, a time of day or both; the cells tell which.
    Time,
    /// A stamp whose name says that it marks the start of a bar.
    StartTime,
    EndTime,
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
    Millisecond,
    Open,
    High,
    Low,
    Close,
    Bid,
    Ask,
    Symbol,
    /// A column of a series file.
    Series,
    /// Known to be neither a time nor a price.
    Other,
}

/// Normalised names. Among those of one role, an earlier name is preferred to a later one.
const NAMES: [(Role, &str); 19] = [
    (
        Role::Time,
        "timestamp datetime date time dt ts t dates times stamp gmttime localtime utctime utc gmt timeutc dateutc \
         datetimeutc timestamputc unix unixtime epoch unixtimestamp caldt dtyyyymmdd tradedate tradetime \
         tradingday transacttime tsevent siptimestamp timem datum zeit uhrzeit zeitstempel zeitpunkt tijd heure \
         horodatage fecha hora fechahora data ora datahora czas godzina tarih saat tid дата время датавремя \
         时间 日期 日期时间 交易时间 交易日期 時間 日時 日付 時刻 날짜 일자 시간 일시",
    ),
    (Role::StartTime, "opentime starttime windowstart timeperiodstart start begin bob barstart timeopen"),
    (Role::EndTime, "closetime endtime windowend timeperiodend end eob barend timeclose"),
    (Role::Year, "year yyyy jahr annee ano год 年"),
    (Role::Month, "month monat mois mes месяц 月"),
    (Role::Day, "day tag jour dia день 日"),
    (Role::Hour, "hour hours hh hr stunde час 时"),
    (Role::Minute, "minute minutes mi минута 分"),
    (Role::Second, "second seconds sec ss sekunde секунда 秒"),
    (Role::Millisecond, "millisecond milliseconds ms msec"),
    (
        Role::Open,
        "open o openprice opening openingprice pxopen first eroffnung eroeffnung eroffnungskurs erster ouverture \
         ouv apertura abertura otwarcie acilis oppning открытие откр ценаоткрытия 开盘 开盘价 開盤 開盤價 始値 시가 \
         midopen bidopen openbid",
    ),
    (
        Role::High,
        "high h highprice pxhigh max maximum hoch hochst hochstkurs tageshoch haut plushaut maximo maxima massimo \
         alto hoog najwyzszy yuksek максимум макс 最高 最高价 最高價 高値 고가 midhigh bidhigh highbid",
    ),
    (
        Role::Low,
        "low l lowprice pxlow min minimum tief tiefst tiefstkurs tagestief bas plusbas minimo minima bajo laag \
         najnizszy dusuk минимум мин 最低 最低价 最低價 安値 저가 midlow bidlow lowbid",
    ),
    (
        Role::Close,
        "close c closeprice closing closingprice closelast pxlast pxclose schluss schlusskurs cloture fermeture \
         cierre chiusura fechamento slotkoers zamkniecie kapanis stangning закрытие закр ценазакрытия 收盘 收盘价 \
         收盤 收盤價 終値 종가 last lastprice letzter zuletzt dernier ultimo price tradeprice px p kurs preis prix \
         cours precio prezzo preco koers cena fiyat цена 价格 成交价 最新价 價格 成交價 価格 約定値 가격 현재가 mid \
         midprice midclose bidclose closebid adjclose adjustedclose",
    ),
    (Role::Bid, "bid bidprice bestbid bp geld"),
    (Role::Ask, "ask askprice bestask offer ofr ap brief"),
    (
        Role::Symbol,
        "symbol ticker sym symroot instrument instrumentname ric code tscode secid security pair stock asset \
         contract isin wkn symbole simbolo тикер 代码 股票代码 证券代码 合约 合约代码 代碼 銘柄コード コード 종목코드 name",
    ),
    (Role::Series, "value rv slot return overnight range"),
    (
        Role::Other,
        "volume vol v tickvol tickvolume size qty quantity amount turnover vwap vw wap average n count barcount \
         trades tradecount transactions spread openint openinterest oi per freq id tradeid index dividends \
         stocksplits change bidsize asksize bidvolume askvolume volumen umsatz volumi wolumen объем объём 成交量 \
         成交额 持仓量 出来高 거래량",
    ),
];

/// Words that turn a price's name into the name of something else, as in "Prev Close".
const SPOILERS: &str = "adj adjusted prev previous pre time date interest int change chg pct volume vol size ratio \
                        return ret log diff ma ema sma week wk year";

/// A recognised column name.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Name {
    pub(crate) role: Role,
    /// Lower is better among columns of one role.
    pub(crate) rank: usize,
    /// The rest of a name such as `AAPL.Close`.
    pub(crate) qualifier: Option<String>,
}

impl Name {
    pub(crate) fn of(text: &str) -> Option<Self> {
        static KNOWN: LazyLock<HashMap<&str, (Role, usize)>> = LazyLock::new(|| {
            let of_role = |(role, names): (Role, &'static str)| {
                names.split_whitespace().enumerate().map(move |(rank, name)| (name, (role, rank)))
            };
            NAMES.into_iter().flat_map(of_role).collect()
        });
        if text.len() > 200 {
            return None;
        }
        let known = |text: &str| KNOWN.get(normalise(text).as_str()).copied();
        // A unit or a zone may follow in brackets.
        let bare = text.split(['(', '[', '（']).next().unwrap_or(text);
        if let Some((role, rank)) = known(text).or_else(|| known(bare)) {
            return Some(Self { role, rank, qualifier: None });
        }
        let words: Vec<&str> =
            bare.split([' ', '_', '.', '/', ':']).filter(|word| !word.is_empty()).collect();
        let spoiled =
            words.iter().any(|word| SPOILERS.split(' ').any(|other| word.eq_ignore_ascii_case(other)));
        let roles = words.iter().enumerate().filter(|(_, word)| word.len() > 2);
        let roles = roles.filter_map(|(at, word)| Some((at, known(word)?)));
        let is_price = |role| matches!(role, Role::Open | Role::High | Role::Low | Role::Close);
        let wanted = roles.filter(|&(_, (role, _))| role == Role::Time || (is_price(role) && !spoiled));
        let (at, (role, rank)) = wanted.min_by_key(|&(_, (role, rank))| (role != Role::Time, rank))?;
        let rest = [&words[..at], &words[at + 1..]].concat().join(".");
        Some(Self { role, rank: rank + 1000, qualifier: Some(rest) })
    }
}

/// A name in lower case, without accents, punctuation or numbering.
pub(crate) fn normalise(text: &str) -> String {
    const ACCENTED: [(&str, char); 9] = [
        ("àáâãäåą", 'a'),
        ("çć", 'c'),
        ("èéêëę", 'e'),
        ("ìíîïı", 'i'),
        ("ñń", 'n'),
        ("òóôõö", 'o'),
        ("şśß", 's'),
        ("ùúûü", 'u'),
        ("żź", 'z'),
    ];
    let plain = |letter: char| match letter {
        _ if letter.is_ascii() => letter,
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(letter) - 0xfee0).unwrap_or(letter),
        _ => ACCENTED.iter().find(|(from, _)| from.contains(letter)).map_or(letter, |&(_, to)| to),
    };
    let lower = text.to_lowercase().replace('ß', "ss");
    let letters = lower.chars().map(plain).filter(|letter| letter.is_alphanumeric());
    letters.skip_while(char::is_ascii_digit).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn knows_the_spellings_of_a_close() {
        for text in
            ["<CLOSE>", "4. close", "Close/Last", "Clôture", "Close (USD)", "收盘", "Закрытие", "AAPL.Close"]
        {
            assert_eq!(Name::of(text).map(|name| name.role), Some(Role::Close), "{text}");
        }
        assert_eq!(Name::of("Close_BRK.B").unwrap().qualifier.unwrap(), "BRK.B");
    }

    #[test]
    fn is_not_fooled_by_a_price_word() {
        for text in ["Prev Close", "Open Interest", "close_time", "Price Change", "52 wk high"] {
            let role = Name::of(text).map(|name| name.role);
            assert!(!matches!(role, Some(Role::Open | Role::High | Role::Close)), "{text}");
        }
    }
}
