//! What a word or a phrase can mean. The words themselves are in `assets/languages`.

use crate::point::{Answer, Channel, Flag, Quotation};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::intake) enum Word {
    Verb(Verb),
    Mood(Mood),
    Cue(Cue),
    Channel(Channel),
    Flag(Flag),
    Basis(Quotation),
    Verified(Answer),
    Firm(Answer),
    Now,
    DaysBack(i32),
    /// "More", "else": the talk has moved on from the point.
    Other,
    /// A figure that holds only as a limit.
    Bound,
    Change,
    Flat,
    Discount,
    /// "Took", which tells of a deal only where a volume follows.
    Handled,
    Lots,
    Parcels,
    And,
    But,
    We,
    They,
    /// "Is", "has": a question, when it comes first.
    Helper,
    Filler,
    /// It adds to the note, and cannot undo a verb that it stands before.
    Harmless,
    /// An everyday word with no part to play.
    Ordinary,
    /// "Trader", which may begin a name.
    Trade,
    /// "Metals", which may end one.
    Company,
    Legal,
    Commodity,
}

/// What is said to have happened.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::intake) enum Verb {
    Dealt(Party, Tense),
    Done,
    Deal,
    /// A bid hit or an offer lifted.
    Taken,
    Did,
    Do,
    Bid,
    Offer,
    Indication,
    Indicative,
    View,
    Quoted,
    Tender,
    Contract,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::intake) enum Tense {
    Past,
    /// "Buys", which reports a deal unless it is wished for.
    Present,
    /// "Sell", which says nothing alone.
    Bare,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::intake) enum Party {
    Buyer,
    Seller,
}

/// Whatever makes a verb less than a plain statement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::intake) enum Mood {
    /// "Heard", whose subject is the one who did.
    Heard,
    /// "Reportedly", whose subject is the one talked about.
    Reputed,
    Rumour,
    Not,
    Refused,
    Void,
    Wish,
    Able,
    Hedge,
    If,
    Asks,
    Stale,
    Later,
}

/// A word that says what its neighbour is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::intake) enum Cue {
    At,
    For,
    From,
    To,
    Party(Party),
    Source,
    By,
    With,
    Tells,
    Place,
    In,
    Brand,
    Grade,
    Delivery,
    Until,
    Including,
    Excluding,
    LowCarbon,
    Carbon,
    Over,
    Under,
    Against,
    Detail,
}

impl Party {
    pub fn other(self) -> Self {
        if self == Self::Buyer { Self::Seller } else { Self::Buyer }
    }
}

impl Verb {
    /// Whether it speaks of business done, as against a quote or a view.
    pub fn is_of_a_deal(self) -> bool {
        matches!(self, Self::Dealt(..) | Self::Done | Self::Deal | Self::Taken | Self::Did | Self::Do)
    }
}

/// The heading of each list in a language file.
pub(super) const HEADINGS: &[(&str, Word)] = &[
    ("sold", Word::Verb(Verb::Dealt(Party::Seller, Tense::Past))),
    ("bought", Word::Verb(Verb::Dealt(Party::Buyer, Tense::Past))),
    ("sells", Word::Verb(Verb::Dealt(Party::Seller, Tense::Present))),
    ("buys", Word::Verb(Verb::Dealt(Party::Buyer, Tense::Present))),
    ("sell", Word::Verb(Verb::Dealt(Party::Seller, Tense::Bare))),
    ("buy", Word::Verb(Verb::Dealt(Party::Buyer, Tense::Bare))),
    ("done", Word::Verb(Verb::Done)),
    ("deal", Word::Verb(Verb::Deal)),
    ("taken", Word::Verb(Verb::Taken)),
    ("handled", Word::Handled),
    ("did", Word::Verb(Verb::Did)),
    ("do", Word::Verb(Verb::Do)),
    ("bid", Word::Verb(Verb::Bid)),
    ("offer", Word::Verb(Verb::Offer)),
    ("indication", Word::Verb(Verb::Indication)),
    ("indicative", Word::Verb(Verb::Indicative)),
    ("view", Word::Verb(Verb::View)),
    ("quoted", Word::Verb(Verb::Quoted)),
    ("tender", Word::Verb(Verb::Tender)),
    ("contract", Word::Verb(Verb::Contract)),
    ("heard", Word::Mood(Mood::Heard)),
    ("reputed", Word::Mood(Mood::Reputed)),
    ("rumour", Word::Mood(Mood::Rumour)),
    ("not", Word::Mood(Mood::Not)),
    ("refused", Word::Mood(Mood::Refused)),
    ("void", Word::Mood(Mood::Void)),
    ("wish", Word::Mood(Mood::Wish)),
    ("able", Word::Mood(Mood::Able)),
    ("hedge", Word::Mood(Mood::Hedge)),
    ("if", Word::Mood(Mood::If)),
    ("asks", Word::Mood(Mood::Asks)),
    ("stale", Word::Mood(Mood::Stale)),
    ("later", Word::Mood(Mood::Later)),
    ("other", Word::Other),
    ("at", Word::Cue(Cue::At)),
    ("for", Word::Cue(Cue::For)),
    ("from", Word::Cue(Cue::From)),
    ("to", Word::Cue(Cue::To)),
    ("buyer", Word::Cue(Cue::Party(Party::Buyer))),
    ("seller", Word::Cue(Cue::Party(Party::Seller))),
    ("source", Word::Cue(Cue::Source)),
    ("by", Word::Cue(Cue::By)),
    ("with", Word::Cue(Cue::With)),
    ("tells", Word::Cue(Cue::Tells)),
    ("place", Word::Cue(Cue::Place)),
    ("in", Word::Cue(Cue::In)),
    ("brand", Word::Cue(Cue::Brand)),
    ("grade", Word::Cue(Cue::Grade)),
    ("delivery", Word::Cue(Cue::Delivery)),
    ("until", Word::Cue(Cue::Until)),
    ("including", Word::Cue(Cue::Including)),
    ("excluding", Word::Cue(Cue::Excluding)),
    ("low-carbon", Word::Cue(Cue::LowCarbon)),
    ("carbon", Word::Cue(Cue::Carbon)),
    ("over", Word::Cue(Cue::Over)),
    ("under", Word::Cue(Cue::Under)),
    ("against", Word::Cue(Cue::Against)),
    ("detail", Word::Cue(Cue::Detail)),
    ("bound", Word::Bound),
    ("change", Word::Change),
    ("flat", Word::Flat),
    ("discount", Word::Discount),
    ("lots", Word::Lots),
    ("parcels", Word::Parcels),
    ("verified", Word::Verified(Answer::Yes)),
    ("unverified", Word::Verified(Answer::No)),
    ("firm", Word::Firm(Answer::Yes)),
    ("not-firm", Word::Firm(Answer::No)),
    ("now", Word::Now),
    ("today", Word::DaysBack(0)),
    ("yesterday", Word::DaysBack(1)),
    ("two-days-ago", Word::DaysBack(2)),
    ("outright", Word::Basis(Quotation::Outright)),
    ("premium", Word::Basis(Quotation::Premium)),
    ("phone", Word::Channel(Channel::Phone)),
    ("email", Word::Channel(Channel::Email)),
    ("message", Word::Channel(Channel::Message)),
    ("meeting", Word::Channel(Channel::Meeting)),
    ("broker", Word::Channel(Channel::Broker)),
    ("platform", Word::Channel(Channel::Platform)),
    ("bilateral", Word::Channel(Channel::Bilateral)),
    ("affiliate", Word::Flag(Flag::Affiliate)),
    ("side-terms", Word::Flag(Flag::SideTerms)),
    ("sleeve", Word::Flag(Flag::Sleeve)),
    ("spread", Word::Flag(Flag::Spread)),
    ("long-term", Word::Flag(Flag::LongTerm)),
    ("and", Word::And),
    ("but", Word::But),
    ("we", Word::We),
    ("they", Word::They),
    ("helper", Word::Helper),
    ("filler", Word::Filler),
    ("harmless", Word::Harmless),
    ("trade", Word::Trade),
    ("company", Word::Company),
    ("commodity", Word::Commodity),
];
