//! The file that holds a forecaster.
//!
//! A reader of format 1 passes over keys of the state that it does not know, and checks the rest against `checksum`. So
//! that covers only the keys of the first release, and the state's `whole_checksum` covers the later ones too.

use serde::{Deserialize, Serialize};

use crate::forecaster::{Inputs, State};
use crate::{Error, Forecaster, Result};

const KIND: &str = "sslcarma forecaster";
/// Raise it whenever a predictor's stored state, or the meaning of that state, changes.
const FORMAT: u64 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File<S> {
    kind: String,
    format: u64,
    checksum: String,
    state: S,
}

#[derive(Serialize, Deserialize)]
struct Sealed<S> {
    #[serde(flatten)]
    state: S,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    whole_checksum: Option<String>,
}

impl State {
    /// The state as the first release of the format knows it.
    fn released(&self) -> Self {
        let mut state = self.clone();
        state.inputs = Inputs::default();
        state.follower.past = None;
        state
    }

    /// The checksum of the released keys and, if there are others, that of all.
    fn checksums(&self) -> (String, Option<String>) {
        let (released, whole) = (checksum(&self.released()), checksum(self));
        (released.clone(), (whole != released).then_some(whole))
    }
}

#[derive(Deserialize)]
struct Header {
    kind: String,
    format: u64,
}

impl Forecaster {
    /// The forecaster as JSON. Loaded again, it gives the same forecasts to the last bit.
    pub fn to_json(&self) -> String {
        let (checksum, whole_checksum) = self.0.checksums();
        json(&File {
            kind: KIND.to_owned(),
            format: FORMAT,
            checksum,
            state: Sealed { state: &self.0, whole_checksum },
        })
    }

    /// Reads what [`to_json`](Self::to_json) wrote.
    ///
    /// # Errors
    ///
    /// If the text is not a saved forecaster, has another format version, or was changed in more than layout.
    pub fn from_json(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let refuse = |why: String| Error::Saved(format!("{why}; fit and save the forecaster again"));
        let header: Header = serde_json::from_str(text)
            .map_err(|cause| refuse(format!("not a saved forecaster ({cause})")))?;
        let Header { kind, format } = header;
        if kind != KIND {
            return Err(refuse(format!("not a saved forecaster (its kind is {kind:?})")));
        }
        if format != FORMAT {
            return Err(refuse(format!(
                "the forecaster has format {format}, and this version reads {FORMAT}"
            )));
        }
        let file: File<Sealed<State>> = serde_json::from_str(text)
            .map_err(|cause| refuse(format!("the forecaster is damaged ({cause})")))?;
        let Sealed { state, whole_checksum } = file.state;
        if (file.checksum, whole_checksum) != state.checksums() {
            return Err(refuse("the forecaster was changed after it was saved".to_owned()));
        }
        Ok(Self(state))
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the state has no map, whose keys alone could fail")
}

/// FNV-1a of the compact JSON. The parts of a state must agree with each other, and this shows that they still do.
pub(crate) fn checksum(state: &impl Serialize) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    format!("{:016x}", json(state).bytes().fold(0xcbf2_9ce4_8422_2325, step))
}
