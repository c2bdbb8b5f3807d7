//! The enumerations of windows, the same for every release.

use std::fmt;
use std::str::FromStr;

use crate::{Error, ErrorKind, Result};

/// Each item has its spelling in the schema and its words in a schedule, which are its docs too.
macro_rules! enumeration {
    ($(#[$doc:meta])* $name:ident { $($item:ident = $spelling:literal, $words:literal;)* }) => {
        $(#[$doc])*
        ///
        /// `Display`, `FromStr` and serde use the schema's spelling.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[non_exhaustive]
        pub enum $name {
            $(
                #[doc = concat!($words, ".")]
                #[doc(alias = $spelling)]
                #[cfg_attr(feature = "serde", serde(rename = $spelling))]
                $item,
            )*
            /// The model does not say.
            #[default]
            #[cfg_attr(feature = "serde", serde(rename = "NOTDEFINED"))]
            NotDefined,
        }

        impl $name {
            /// All items.
            pub const ALL: &'static [Self] = &[$(Self::$item,)* Self::NotDefined];

            /// The schema's spelling.
            #[inline]
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$item => $spelling,)*
                    Self::NotDefined => "NOTDEFINED",
                }
            }

            #[inline]
            pub(crate) fn words(self) -> &'static str {
                match self {
                    $(Self::$item => $words,)*
                    Self::NotDefined => "Not given",
                }
            }

            /// An item that is missing or unknown is not defined.
            #[inline]
            pub(crate) fn from_item(item: Option<&str>) -> Self {
                item.and_then(|item| item.parse().ok()).unwrap_or_default()
            }
        }

        impl fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl FromStr for $name {
            type Err = Error;

            #[inline]
            fn from_str(text: &str) -> Result<Self> {
                let found = Self::ALL.iter().find(|item| item.as_str().eq_ignore_ascii_case(text));
                found.copied().ok_or_else(|| {
                    let message = format!("{text:?} is no item of {}", stringify!($name));
                    Error::new(ErrorKind::InvalidValue, message)
                })
            }
        }
    };
}

enumeration! {
    /// The kind of window: `IfcWindowTypeEnum`.
    PredefinedType {
        Window = "WINDOW", "Standard window";
        Skylight = "SKYLIGHT", "Roof window";
        LightDome = "LIGHTDOME", "Light dome";
        UserDefined = "USERDEFINED", "User-defined";
    }
}

enumeration! {
    /// How a window is divided into panels: `IfcWindowTypePartitioningEnum`, and the older
    /// `IfcWindowStyleOperationEnum`.
    Partitioning {
        SinglePanel = "SINGLE_PANEL", "Single panel";
        DoublePanelVertical = "DOUBLE_PANEL_VERTICAL", "Two, side by side";
        DoublePanelHorizontal = "DOUBLE_PANEL_HORIZONTAL", "Two, stacked";
        TriplePanelVertical = "TRIPLE_PANEL_VERTICAL", "Three, side by side";
        TriplePanelHorizontal = "TRIPLE_PANEL_HORIZONTAL", "Three, stacked";
        TriplePanelBottom = "TRIPLE_PANEL_BOTTOM", "Two above one";
        TriplePanelTop = "TRIPLE_PANEL_TOP", "One above two";
        TriplePanelLeft = "TRIPLE_PANEL_LEFT", "One left of two";
        TriplePanelRight = "TRIPLE_PANEL_RIGHT", "One right of two";
        UserDefined = "USERDEFINED", "User-defined";
    }
}

enumeration! {
    /// Which panel of a window is meant: `IfcWindowPanelPositionEnum`. Left is low x.
    ///
    /// The order of the items is that in which panels are listed.
    Position {
        Top = "TOP", "At the top";
        Left = "LEFT", "On the left";
        Middle = "MIDDLE", "In the middle";
        Right = "RIGHT", "On the right";
        Bottom = "BOTTOM", "At the bottom";
    }
}

enumeration! {
    /// How a panel opens: `IfcWindowPanelOperationEnum`. The hand is the side of the hinges.
    Operation {
        SideHungLeftHand = "SIDEHUNGLEFTHAND", "Side hung, left";
        SideHungRightHand = "SIDEHUNGRIGHTHAND", "Side hung, right";
        TiltAndTurnLeftHand = "TILTANDTURNLEFTHAND", "Tilt and turn, left";
        TiltAndTurnRightHand = "TILTANDTURNRIGHTHAND", "Tilt and turn, right";
        TopHung = "TOPHUNG", "Top hung";
        BottomHung = "BOTTOMHUNG", "Bottom hung";
        PivotHorizontal = "PIVOTHORIZONTAL", "Pivot, horizontal";
        PivotVertical = "PIVOTVERTICAL", "Pivot, vertical";
        SlidingHorizontal = "SLIDINGHORIZONTAL", "Sliding, horizontal";
        SlidingVertical = "SLIDINGVERTICAL", "Sliding, vertical";
        RemovableCasement = "REMOVABLECASEMENT", "Removable";
        FixedCasement = "FIXEDCASEMENT", "Fixed";
        OtherOperation = "OTHEROPERATION", "Other";
    }
}

impl Partitioning {
    /// The positions of its panels, from the top and from the left.
    ///
    /// A single panel may have any position, and is listed as [`Position::Middle`]. `UserDefined`
    /// and `NotDefined` have none.
    #[inline]
    pub fn positions(self) -> &'static [Position] {
        use Position::{Bottom, Left, Middle, Right, Top};
        match self {
            Self::SinglePanel => &[Middle],
            Self::DoublePanelVertical => &[Left, Right],
            Self::DoublePanelHorizontal => &[Top, Bottom],
            Self::TriplePanelVertical => &[Left, Middle, Right],
            Self::TriplePanelHorizontal => &[Top, Middle, Bottom],
            Self::TriplePanelBottom => &[Left, Right, Bottom],
            Self::TriplePanelTop => &[Top, Left, Right],
            Self::TriplePanelLeft => &[Top, Left, Bottom],
            Self::TriplePanelRight => &[Top, Right, Bottom],
            Self::UserDefined | Self::NotDefined => &[],
        }
    }

    /// How many mullions and how many transoms it has.
    #[inline]
    pub(crate) fn bar_counts(self) -> [usize; 2] {
        match self {
            Self::SinglePanel | Self::UserDefined | Self::NotDefined => [0, 0],
            Self::DoublePanelVertical => [1, 0],
            Self::DoublePanelHorizontal => [0, 1],
            Self::TriplePanelVertical => [2, 0],
            Self::TriplePanelHorizontal => [0, 2],
            Self::TriplePanelBottom
            | Self::TriplePanelTop
            | Self::TriplePanelLeft
            | Self::TriplePanelRight => [1, 1],
        }
    }

    /// Whether it has exactly one place for each of the panels.
    #[inline]
    pub(crate) fn fits(self, panels: &[super::Panel]) -> bool {
        let is_taken = |position: &Position| panels.iter().any(|it| it.position == *position);
        panels.len() == self.positions().len()
            && (self == Self::SinglePanel || self.positions().iter().all(is_taken))
    }

    /// Says how the panels differ from those that it has.
    #[inline]
    pub(crate) fn mismatch(self, panels: &[super::Panel]) -> String {
        const NAMED: usize = 6;
        let found = panels.iter().take(NAMED).map(|it| it.position.as_str());
        let found = Vec::from_iter(found.chain((panels.len() > NAMED).then_some("…"))).join(", ");
        let expected = Vec::from_iter(self.positions().iter().map(|it| it.as_str())).join(", ");
        match (self, panels.len()) {
            (Self::SinglePanel, count) => format!("{self} has one panel, and {count} are given"),
            (_, 0) => format!("{self} has the panels {expected}, and none is given"),
            _ => format!("{self} has the panels {expected}, but those given are {found}"),
        }
    }
}
