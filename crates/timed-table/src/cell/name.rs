//! Column names in the languages that vendors use.

use std::collections::HashMap;
use std::sync::LazyLock;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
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
    /// What tells apart the share classes or series of one symbol.
    Suffix,
    /// What tells apart the contracts on one underlying.
    Contract,
    /// A column of a series file.
    Series,
    /// Known to be neither a time nor a price.
    Other,
}

/// Normalised names. Among those of one role, an earlier name is preferred to a later one.
const NAMES: [(Role, &str); 21] = [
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
         openprc openpx",
    ),
    (
        Role::High,
        "high h highprice pxhigh max maximum hoch hochst hochstkurs tageshoch haut plushaut maximo maxima massimo \
         alto hoog najwyzszy yuksek максимум макс 最高 最高价 最高價 高値 고가 high1 highpx",
    ),
    (
        Role::Low,
        "low l lowprice pxlow min minimum tief tiefst tiefstkurs tagestief bas plusbas minimo minima bajo laag \
         najnizszy dusuk минимум мин 最低 最低价 最低價 安値 저가 low1 lowpx",
    ),
    (
        Role::Close,
        "close c closeprice closing closingprice closelast pxlast pxclose schluss schlusskurs cloture fermeture \
         cierre chiusura fechamento slotkoers zamkniecie kapanis stangning закрытие закр ценазакрытия 收盘 收盘价 \
         收盤 收盤價 終値 종가 last lastprice latest trdprc1 letzter zuletzt dernier ultimo price tradeprice px p kurs preis prix \
         cours precio prezzo preco koers cena fiyat цена 价格 成交价 最新价 價格 成交價 価格 約定値 가격 현재가 \
         adjclose adjustedclose",
    ),
    (Role::Bid, "bp geld 买一价"),
    (Role::Ask, "ap brief 卖一价"),
    (
        Role::Symbol,
        "symbol ticker sym symroot instrument instrumentname ric code tscode secid security pair stock asset \
         isin wkn symbole simbolo тикер 代码 股票代码 证券代码 代碼 銘柄コード コード 종목코드 instrumentid securityid productid \
         permno conid name",
    ),
    (Role::Suffix, "symsuffix suffix symbolsuffix shareclass"),
    (
        Role::Contract,
        "contract contractname contractcode contractsymbol contractmonth deliverymonth localsymbol expiry expirydate \
         expiration expirationdate maturity strike strikeprice optiontype putcall right 合约 合约代码 限月",
    ),
    (Role::Series, "value rv slot return overnight range realizedrange lastrange break"),
    (
        Role::Other,
        "volume vol v tickvol tickvolume size qty quantity amount turnover vwap vw wap average n count barcount \
         trades tradecount transactions spread openint openinterest oi per freq id tradeid index dividends \
         stocksplits change side direction isbuyermaker volumen umsatz volumi wolumen объем объём 成交量 \
         成交额 持仓量 出来高 거래량",
    ),
];

/// Words that turn a price's name into the name of something else, as in "Prev Close".
const SPOILERS: &str = "adj adjusted prev previous pre time date interest int change chg pct volume vol size ratio \
                        return ret log diff ma ema sma week wk year";

/// The words for a side of a quote, and for its middle. A longer one stands before any that it starts with.
const SIDES: [(&str, Side); 10] = [
    ("bestbid", Side::Bid),
    ("bestask", Side::Ask),
    ("bestoffer", Side::Ask),
    ("bids", Side::Bid),
    ("asks", Side::Ask),
    ("bid", Side::Bid),
    ("ask", Side::Ask),
    ("offer", Side::Ask),
    ("ofr", Side::Ask),
    ("mid", Side::Mid),
];

/// The rank of a middle price, after any trade's and before a name with a qualifier.
const MID_RANK: usize = 500;

/// Which price of a quote a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Bid,
    Ask,
    Mid,
}

/// A recognised column name.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub role: Role,
    /// Lower is better among columns of one role.
    pub rank: usize,
    /// The rest of a name such as `AAPL.Close`.
    pub qualifier: Option<String>,
    /// For a price of a quote, such as `BidOpen`. The close of a bid or an ask has the role of that name.
    pub side: Option<Side>,
}

impl Name {
    pub fn of(text: &str) -> Option<Self> {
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
            return Some(Self { role, rank, qualifier: None, side: None });
        }
        if let Some(name) =
            [text, bare].into_iter().find_map(|text| Self::of_a_side(&normalise(text), &known))
        {
            return Some(name);
        }
        let mut words: Vec<&str> =
            bare.split([' ', '_', '.', '/', ':']).filter(|word| !word.is_empty()).collect();
        let side_of =
            |word: &str| SIDES.iter().find(|side| word.eq_ignore_ascii_case(side.0)).map(|side| side.1);
        let side = words.iter().find_map(|word| side_of(word));
        words.retain(|word| side_of(word).is_none());
        let spoiled =
            words.iter().any(|word| SPOILERS.split(' ').any(|other| word.eq_ignore_ascii_case(other)));
        let roles = words.iter().enumerate().filter(|(_, word)| word.len() > 2);
        let roles = roles.filter_map(|(at, word)| Some((at, known(word)?)));
        let is_price = |role| matches!(role, Role::Open | Role::High | Role::Low | Role::Close);
        let wanted = roles.filter(|&(_, (role, _))| role == Role::Time || (is_price(role) && !spoiled));
        let (at, (role, rank)) = wanted.min_by_key(|&(_, (role, rank))| (role != Role::Time, rank))?;
        let rest = [&words[..at], &words[at + 1..]].concat().join(".");
        Some(Self { role, rank: rank + 1000, qualifier: Some(rest), side: None }.on(side))
    }

    /// A name such as `bid`, `Offer_Price`, `mid_c`, `OPEN_BID` or `ask_px_00`. Deeper levels of a book are no prices.
    fn of_a_side(plain: &str, known: &dyn Fn(&str) -> Option<(Role, usize)>) -> Option<Self> {
        SIDES.iter().find_map(|&(word, side)| {
            let rest = plain.strip_prefix(word).or_else(|| plain.strip_suffix(word))?;
            let name = rest.trim_matches(|letter: char| letter.is_ascii_digit());
            let level = rest.replace(|letter: char| !letter.is_ascii_digit(), "").parse().unwrap_or(0);
            let (role, rank) = if name.is_empty() { (Role::Close, 0) } else { known(name)? };
            let is_price = matches!(role, Role::Open | Role::High | Role::Low | Role::Close) && level <= 1;
            let role = if is_price { role } else { Role::Other };
            Some(Self { role, rank: 2 * rank + level.min(1), qualifier: None, side: None }.on(Some(side)))
        })
    }

    fn on(self, side: Option<Side>) -> Self {
        match (self.role, side) {
            (Role::Close, Some(Side::Bid)) => Self { role: Role::Bid, side, ..self },
            (Role::Close, Some(Side::Ask)) => Self { role: Role::Ask, side, ..self },
            (Role::Close, Some(Side::Mid)) => Self { rank: self.rank + MID_RANK, side, ..self },
            _ => Self { side, ..self },
        }
    }
}

/// A name in lower case, without accents, punctuation or numbering.
pub fn normalise(text: &str) -> String {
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
    fn knows_the_sides_of_a_quote() {
        for text in [
            "ask",
            "Offer_Price",
            "ask_px_00",
            "asks[0].price",
            "AskClose",
            "ask.c",
            "EURUSD Ask Close",
            "OFR",
        ] {
            assert_eq!(Name::of(text).map(|name| name.role), Some(Role::Ask), "{text}");
        }
        for text in ["ask_px_02", "AskSize", "ASK_HIGH_1", "ask_sz_00"] {
            assert!(!matches!(Name::of(text).map(|name| name.role), Some(Role::Ask | Role::Close)), "{text}");
        }
    }

    #[test]
    fn is_not_fooled_by_a_price_word() {
        for text in ["Prev Close", "Open Interest", "close_time", "Price Change", "52 wk high"] {
            let role = Name::of(text).map(|name| name.role);
            assert!(!matches!(role, Some(Role::Open | Role::High | Role::Close)), "{text}");
        }
    }
}
