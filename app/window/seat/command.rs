//! Every command, once: behind the menus, the shortcuts, the palette and the shortcut sheet.

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers};

use crate::window::kit::widgets::is_menu_open;
use crate::window::kit::widgets::{form, shown};

macro_rules! commands {
    ($(#[$meta:meta])* $name:ident { $($variant:ident: $label:literal $(, $modifiers:ident $key:ident)?;)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant,)+
        }

        impl Listed for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn label(self) -> &'static str {
                match self { $(Self::$variant => $label,)+ }
            }

            fn shortcut(self) -> Option<KeyboardShortcut> {
                match self { $(Self::$variant => None$(.or(Some(KeyboardShortcut::new(Modifiers::$modifiers, Key::$key))))?,)+ }
            }
        }
    };
}

pub trait Listed: Copy + 'static {
    const ALL: &'static [Self];

    fn label(self) -> &'static str;

    fn shortcut(self) -> Option<KeyboardShortcut>;

    fn keys(self, ctx: &Context) -> String {
        self.shortcut()
            .map(|shortcut| ctx.format_shortcut(&shortcut).replace("Slash", "/"))
            .unwrap_or_default()
    }

    /// A bare key is left to a text box, and Space, Enter and the arrows to any focused control.
    fn pressed(ctx: &Context) -> Option<Self> {
        Self::pressed_among(ctx, |_| true)
    }

    /// The keys of a command that is not `wanted` are left alone.
    fn pressed_among(ctx: &Context, wanted: impl Fn(Self) -> bool) -> Option<Self> {
        let typing = ctx.text_edit_focused();
        let focused = ctx.memory(|memory| memory.focused().is_some());
        Self::ALL.iter().copied().find(|command| {
            let Some(shortcut) = command.shortcut() else { return false };
            let bare = !shortcut.modifiers.command && !shortcut.modifiers.alt;
            let works_a_control =
                matches!(shortcut.logical_key, Key::Space | Key::Enter | Key::ArrowLeft | Key::ArrowRight);
            let taken = bare && (typing || is_menu_open(ctx) || (focused && works_a_control));
            !taken && wanted(*command) && command.take_keys(ctx)
        })
    }

    /// Whether its shortcut was pressed in this frame. If so, nothing else sees the keys.
    fn take_keys(self, ctx: &Context) -> bool {
        let Some(shortcut) = self.shortcut() else { return false };
        let is_meant = |event: &Event| match *event {
            Event::Key { key, pressed: true, repeat, modifiers, .. } if key == shortcut.logical_key => {
                // Some keyboards need Shift for a digit or a slash. With a letter it asks for something else.
                let fits = match (Key::A..=Key::Z).contains(&key) && shortcut.modifiers.command {
                    true => modifiers.matches_exact(shortcut.modifiers),
                    false => modifiers.matches_logically(shortcut.modifiers),
                };
                fits && (!repeat || matches!(key, Key::ArrowUp | Key::ArrowDown))
            }
            _ => false,
        };
        ctx.input_mut(|input| {
            let pressed = input.events.iter().any(is_meant);
            // Its letter too, or it would land in the box that the command opens.
            input.events.retain(|event| !(pressed && (is_meant(event) || matches!(event, Event::Text(_)))));
            pressed
        })
    }
}

commands! {
    Screen {
        Today: "Today", COMMAND Num1;
        Review: "Review", COMMAND Num2;
        History: "History", COMMAND Num3;
        Sources: "Sources", COMMAND Num4;
        Methodologies: "Methodologies", COMMAND Num5;
        Audit: "Audit", COMMAND Num6;
        Notices: "Notices", COMMAND Num7;
    }
}

commands! {
    /// What can be done anywhere on a desk.
    Command {
        Palette: "Search or run a command", COMMAND K;
        OpenSession: "Open a session…", COMMAND O;
        NextSession: "Next session", ALT ArrowDown;
        PreviousSession: "Previous session", ALT ArrowUp;
        Resume: "Go back to the unfinished form";
        ExportDay: "Export a day's report or prices…";
        ExportFeed: "Export the feed…";
        Outbox: "Outbox for subscribers…";
        Masthead: "Masthead of the report…";
        NewNotice: "Draft a public notice…";
        HolidayNotice: "Draft a holiday schedule…";
        Capture: "Capture a chat, an email or a sheet…";
        ImportSeries: "Import a series or a price's past…";
        ImportRates: "Import exchange rates…";
        UndoSeries: "Undo the last entry of a series or rates";
        ImportSources: "Import sources…";
        ImportBrands: "Import brands…";
        AddSource: "Add a source…";
        AddBrand: "Add a brand…";
        SetUp: "Set up the desk…";
        AddPrices: "Add prices…";
        ImportPasts: "Import the past of several prices…";
        NewPrice: "Create a price…";
        NewCase: "Log a complaint, concern or declaration…";
        SendBundle: "Send a bundle…";
        OpenBundle: "Open a bundle…";
        Sync: "Hub or folder sync…";
        AddPerson: "Add a person…";
        Admit: "Admit a join request…";
        Verify: "Verify the desk";
        AuditPack: "Make an audit pack…";
        VerifyPack: "Verify an audit pack…";
        Backups: "Back up or restore…";
        ChangePassphrase: "Change passphrase…";
        Encryption: "Encrypt or decrypt the desk…";
        IdleLock: "Lock when idle…";
        LightTheme: "Light theme";
        DarkTheme: "Dark theme";
        SystemTheme: "Follow the system's theme";
        Shortcuts: "Keyboard shortcuts", COMMAND Slash;
        Lock: "Lock, or switch person", COMMAND L;
        CloseDesk: "Close the desk";
    }
}

commands! {
    /// What can be done on the board.
    BoardCommand {
        Advance: "Take the next step for several prices…", COMMAND Enter;
        OpenNext: "Open the price's next session", SHIFT Enter;
        Open: "Open the workbench", NONE Enter;
        QuickEntry: "Enter a line for any price", COMMAND E;
        Select: "Select or unselect", NONE Space;
        SelectAll: "Select all", COMMAND A;
        NextFilter: "Next filter", COMMAND F;
        PreviousDay: "Previous day", ALT ArrowLeft;
        NextDay: "Next day", ALT ArrowRight;
        Today: "Back to today", ALT Home;
        LogCall: "Log a call…", COMMAND T;
        CallList: "Choose whom to ask…";
        HandOver: "Hand over…", COMMAND H;
        Commentary: "Commentary…", COMMAND M;
        MarketCommentary: "Market commentary…";
        Undo: "Undo", COMMAND Z;
        Withhold: "Withhold…";
        History: "Show its history";
        SidePanel: "Show or hide the calls", COMMAND G;
        Copy: "Copy the board for a spreadsheet";
    }
}

commands! {
    /// What can be done to the session on show.
    SessionCommand {
        Advance: "Take the next step on the route", COMMAND Enter;
        QuickEntry: "Quick entry", COMMAND E;
        AddPoint: "Add point…", COMMAND N;
        Import: "Import…", COMMAND I;
        Filter: "Filter the points", COMMAND F;
        Plot: "Show or hide the plot", COMMAND G;
        Undo: "Undo", COMMAND Z;
        NextOpen: "Next point to decide", NONE N;
        Toggle: "Tick or untick", NONE Space;
        Retain: "Retain…", NONE R;
        Exclude: "Exclude…", NONE X;
        Amend: "Amend…", NONE Enter;
        EditCell: "Edit in the table", NONE F2;
        Move: "Move to another price…", NONE M;
        Strike: "Entered in error…", NONE Delete;
        Cancel: "Cancelled by the parties…";
        Comment: "Comment…", NONE C;
        Rate: "Set confidence…";
        Attach: "Attach a file…";
        CallNote: "Add a call note…";
        SetPrice: "Set another price…", COMMAND P;
        FirstOffer: "Take the first price on offer", NONE Num1;
        SecondOffer: "Take the second price on offer", NONE Num2;
        ThirdOffer: "Take the third price on offer", NONE Num3;
        FourthOffer: "Take the fourth price on offer", NONE Num4;
        HighDown: "High end down a level", SHIFT ArrowLeft;
        HighUp: "High end up a level", SHIFT ArrowRight;
        LowDown: "Low end down a level", NONE ArrowLeft;
        LowUp: "Low end up a level", NONE ArrowRight;
        ClearPrice: "Use the suggested price";
        Commentary: "Write the commentary…", COMMAND M;
        Settings: "Outlier test and change…";
        BringForward: "Bring in the previous session's points";
        Return: "Return or withdraw…", COMMAND R;
        TakeOver: "Take over the publication…";
        Exception: "Sign off as an exception…";
        Reschedule: "Close early or move…";
        Delay: "Give a delay notice…";
        Withhold: "Withhold the price…";
        NonMarket: "Give notice of a non-market adjustment…";
        Correct: "Correct…";
        DropCorrection: "Drop the correction";
        Object: "Log an objection…";
        Export: "Export…";
        CopyText: "Copy as text";
        Trail: "Show the session's trail";
    }
}

impl SessionCommand {
    pub const OFFERS: [Self; 4] = [Self::FirstOffer, Self::SecondOffer, Self::ThirdOffer, Self::FourthOffer];
}

/// A menu line with its shortcut; true when chosen.
pub fn menu_item(ui: &mut egui::Ui, command: impl Listed, allowed: &pricedesk_core::Result<()>) -> bool {
    let button = egui::Button::new(command.label()).shortcut_text(command.keys(ui.ctx()));
    let response = ui.add_enabled(allowed.is_ok(), button);
    form::name_input(&response, command.label());
    response.on_disabled_hover_text(shown(allowed.as_ref().err())).clicked()
}
