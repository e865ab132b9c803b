//! One frame for every dialog: a title, a form, an error in place, and progress with Cancel.
//!
//! `C` is what the dialog acts on: the seat at a desk, or the lobby before one is open.

mod closing;

use closing::Closing;
use egui::{Align, Context, Id, Key, Layout, Modal, Modifiers, ScrollArea, Ui};
use pricedesk_core::{Error, Progress, Result};

use super::task::Task;
use super::theme::colors;
use super::type_ahead;
use super::widgets::Widgets;
use super::widgets::form::Focus;

type Then<C> = Box<dyn FnOnce(&mut C) + Send>;
type Job<C> = Box<dyn FnOnce(&Progress) -> Result<Then<C>> + Send>;

/// What confirming a dialog leads to.
pub enum Next<C> {
    Close,
    Work(Job<C>),
}

impl<C> Next<C> {
    /// Runs `work` off the window's thread, and `then` back on it.
    pub fn work<T: Send + 'static>(
        work: impl FnOnce(&Progress) -> Result<T> + Send + 'static,
        then: impl FnOnce(T, &mut C) + Send + 'static,
    ) -> Self {
        Self::Work(Box::new(|progress| {
            work(progress).map(|done| Box::new(|cx: &mut C| then(done, cx)) as Then<C>)
        }))
    }
}

pub trait Content<C> {
    fn show(&mut self, ui: &mut Ui, cx: &mut C);

    fn confirm(&mut self, _: &mut C) -> Result<Next<C>> {
        Ok(Next::Close)
    }

    /// The confirming button's words, where they depend on what is chosen.
    fn verb(&self) -> Option<&str> {
        None
    }

    /// Why it cannot be confirmed yet.
    fn ready(&self) -> Result<()> {
        Ok(())
    }

    /// So much has been typed that one slip of Escape must not lose it.
    fn has_much_to_lose(&self) -> bool {
        false
    }
}

struct Closures<S, Show, Confirm>(S, Show, Confirm);

impl<C, S, Show, Confirm> Content<C> for Closures<S, Show, Confirm>
where
    Show: FnMut(&mut S, &mut Ui, &mut C),
    Confirm: FnMut(&mut S, &mut C) -> Result<Next<C>>,
{
    fn show(&mut self, ui: &mut Ui, cx: &mut C) {
        self.1(&mut self.0, ui, cx);
    }

    fn confirm(&mut self, cx: &mut C) -> Result<Next<C>> {
        self.2(&mut self.0, cx)
    }
}

enum Answer {
    Confirm,
    Cancel,
}

pub struct Dialog<C> {
    title: String,
    /// The confirming button; a dialog without one only tells.
    verb: Option<String>,
    can_cancel: bool,
    /// The button that leaves a form.
    leave: &'static str,
    width: f32,
    content: Box<dyn Content<C>>,
    error: Option<Error>,
    /// It was confirmed before it was ready, so the reason shows for as long as it holds.
    too_soon: bool,
    /// It asks nothing, so its button is only for trying again.
    at_once: bool,
    task: Option<Task<Then<C>>>,
    opening: bool,
    /// It has been out of sight, so what is in it is worth asking about.
    was_set_aside: bool,
    clicked_around: bool,
    closing: Closing,
}

impl<C: 'static> Dialog<C> {
    pub fn new(
        title: impl Into<String>,
        verb: impl Into<String>,
        content: impl Content<C> + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            verb: Some(verb.into()),
            can_cancel: true,
            leave: "Cancel",
            width: 500.0,
            content: Box::new(content),
            error: None,
            too_soon: false,
            at_once: false,
            task: None,
            opening: true,
            was_set_aside: false,
            clicked_around: false,
            closing: Closing::default(),
        }
    }

    pub fn form<S: 'static>(
        title: impl Into<String>,
        verb: impl Into<String>,
        state: S,
        show: impl FnMut(&mut S, &mut Ui, &mut C) + 'static,
        confirm: impl FnMut(&mut S, &mut C) -> Result<Next<C>> + 'static,
    ) -> Self {
        Self::new(title, verb, Closures(state, show, confirm))
    }

    /// A question with nothing to fill in.
    pub fn asking(
        title: impl Into<String>,
        verb: impl Into<String>,
        text: impl Into<String>,
        mut confirm: impl FnMut(&mut C) -> Result<Next<C>> + 'static,
    ) -> Self {
        Self::form(title, verb, text.into(), |text, ui, _| ui.plain(text), move |_, cx| confirm(cx))
    }

    pub fn notice(title: impl Into<String>, mut show: impl FnMut(&mut Ui, &mut C) + 'static) -> Self {
        Self {
            verb: None,
            ..Self::form(title, "", (), move |(), ui, cx| show(ui, cx), |(), _| Ok(Next::Close))
        }
    }

    /// Shows work that has been asked for already, and its error if it fails. What is typed meanwhile is
    /// meant for the screen behind it, and waits.
    pub fn working(title: &str, work: Next<C>) -> Self {
        let confirm = |work: &mut Option<_>, _: &mut C| Ok(work.take().unwrap_or(Next::Close));
        let show = |_: &mut _, ui: &mut Ui, _: &mut C| {
            if !ui.is_enabled() {
                type_ahead::hold(ui.ctx());
            }
        };
        Self { verb: None, ..Self::form(title, "", Some(work), show, confirm).at_once() }
    }

    pub fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    pub fn left_by(self, leave: &'static str) -> Self {
        Self { leave, ..self }
    }

    /// For what is shown only once.
    pub fn without_cancel(self) -> Self {
        Self { can_cancel: false, ..self }
    }

    /// Confirms itself as it opens, for work that needs no question.
    pub fn at_once(self) -> Self {
        Self { at_once: true, ..self }
    }

    pub fn title(&self) -> &str {
        &self.title
    }

    /// Whether the screen behind it was clicked in the last frame.
    pub fn was_clicked_around(&self) -> bool {
        self.clicked_around
    }

    /// Work under way stays in sight, and so does what is shown only once.
    pub fn can_be_set_aside(&self) -> bool {
        self.verb.is_some() && self.can_cancel && !self.at_once && self.task.is_none()
    }

    /// It opens as it was left, when it is next run.
    pub fn set_aside(&mut self) {
        self.opening = true;
        self.was_set_aside = true;
    }

    pub fn is_working(&self) -> bool {
        self.task.is_some()
    }

    /// Shows the dialog in `slot`, and empties the slot when it closes.
    pub fn run(slot: &mut Option<Self>, ctx: &Context, cx: &mut C) {
        let Some(dialog) = slot else { return };
        let at_stake = dialog.task.is_some() || dialog.was_set_aside || dialog.content.has_much_to_lose();
        dialog.closing.watch(ctx, at_stake);
        let mut stays_open = dialog.stays_open(ctx, cx);
        if dialog.closing == Closing::Agreed {
            match &dialog.task {
                Some(task) => task.cancel(),
                None => {
                    ctx.send_viewport_cmd(egui::ViewportCommand::Close);
                    stays_open = false;
                }
            }
        }
        if !stays_open {
            *slot = None;
            Focus::Unchanged.ask(ctx);
            ctx.request_repaint();
        }
    }

    fn stays_open(&mut self, ctx: &Context, cx: &mut C) -> bool {
        if self.too_soon {
            self.error = self.content.ready().err();
            self.too_soon = self.error.is_some();
        }
        let opening = std::mem::take(&mut self.opening);
        if opening {
            ctx.memory_mut(|memory| memory.stop_text_input());
            Focus::FirstField.ask(ctx);
        }
        let answer = self.answer(ctx, cx);
        let answer = answer.or((opening && self.at_once).then_some(Answer::Confirm));
        let outcome = match (&self.task, answer) {
            // Work is never abandoned unseen: the dialog stays until it has finished or stopped.
            (Some(task), Some(Answer::Cancel)) => {
                task.cancel();
                return true;
            }
            (Some(_), _) => match Task::poll(&mut self.task) {
                Some(Ok(then)) => {
                    then(cx);
                    return false;
                }
                Some(Err(error)) => Err(error),
                None => return true,
            },
            (None, Some(Answer::Cancel)) => return false,
            (None, Some(Answer::Confirm)) => {
                let ready = self.content.ready();
                self.too_soon = ready.is_err();
                ready.and_then(|()| self.content.confirm(cx))
            }
            (None, None) => return true,
        };
        match outcome {
            Ok(Next::Close) => return false,
            Ok(Next::Work(job)) => {
                self.task = Some(Task::spawn(ctx, job));
                self.error = None;
            }
            Err(error) => {
                self.error = Some(error);
                Focus::FirstFault.ask(ctx);
            }
        }
        ctx.request_repaint();
        true
    }

    /// Draws it, and gives the button or the key that was pressed.
    fn answer(&mut self, ctx: &Context, cx: &mut C) -> Option<Answer> {
        let had_popup = egui::Popup::is_any_open(ctx);
        let is_chorded = !had_popup && take_ctrl_enter(ctx);
        let button = self.draw(ctx, cx);
        let key = |wanted| pressed(ctx, wanted).filter(|_| !had_popup);
        let escaped = self.can_cancel && key(Key::Escape).is_some();
        if self.is_escaped_from(ctx, escaped) {
            return Some(Answer::Cancel);
        }
        let has_only_an_error = self.at_once && self.verb.is_none();
        // A one-line box gives up the focus on Enter; anything else that has the focus keeps Enter for itself.
        let is_meant = key(Key::Enter).is_some() && ctx.memory(|memory| memory.focused().is_none());
        let entered = !has_only_an_error && (is_chorded || is_meant);
        button.or(entered.then_some(Answer::Confirm))
    }

    /// A form with much to lose takes Escape twice running.
    fn is_escaped_from(&mut self, ctx: &Context, escaped: bool) -> bool {
        let warning = Error::new("Your changes are not saved.", "Press Esc again to discard them.");
        if escaped && self.content.has_much_to_lose() {
            ctx.request_repaint();
            return self.error.replace(warning.clone()) == Some(warning);
        }
        if ctx.input(|input| input.pointer.any_click() || input.events.iter().any(is_typing)) {
            self.error.take_if(|error| *error == warning);
        }
        escaped
    }

    fn draw(&mut self, ctx: &Context, cx: &mut C) -> Option<Answer> {
        let screen = ctx.content_rect();
        let frame = egui::Frame::window(&ctx.global_style()).inner_margin(18);
        // Below the layer of drop-down lists, which a click could otherwise leave behind the dialog.
        let area = Modal::default_area(Id::unique(("dialog", &self.title))).order(egui::Order::Middle);
        // Clear of the screens' tabs, where the window is tall enough.
        let top = if screen.height() < 640.0 { 12.0 } else { (screen.height() * 0.12 - 60.0).max(46.0) };
        let area = area.anchor(egui::Align2::CENTER_TOP, [0.0, top]);
        let modal = Modal::new(Id::unique("dialog")).area(area).frame(frame).show(ctx, |ui| {
            ui.set_width(self.width.min(screen.width() - 70.0));
            ui.heading(&self.title);
            ui.add_space(4.0);
            let has_more_to_say = self.error.is_some() || self.closing == Closing::Asking;
            let height = screen.height() - ui.cursor().top() - if has_more_to_say { 160.0 } else { 90.0 };
            super::widgets::scroll_area()
                .max_height(height)
                .min_scrolled_height(height)
                .auto_shrink([false, true])
                .show(ui, |ui| {
                    ui.spacing_mut().item_spacing.y = 8.0;
                    ui.add_enabled_ui(self.task.is_none(), |ui| self.content.show(ui, cx));
                });
            if Focus::asked(ctx) == Focus::FirstFault {
                Focus::FirstField.ask(ctx);
                ctx.request_repaint();
            }
            self.footer(ui)
        });
        self.clicked_around = modal.backdrop_response.clicked();
        modal.inner
    }

    fn footer(&mut self, ui: &mut Ui) -> Option<Answer> {
        ui.add_space(4.0);
        if let Some(error) = &self.error {
            ScrollArea::vertical().id_salt("error").max_height(70.0).show(ui, |ui| ui.failure(error));
        }
        self.closing.ask(ui, self.task.is_some());
        let line = ui.cursor().top();
        ui.painter().hline(ui.max_rect().x_range(), line, (1.0, colors(ui).line));
        ui.add_space(10.0);
        let buttons = ui.horizontal(|ui| {
            if let Some(task) = &self.task {
                task.show(ui);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let busy = || Err(Error::new("It is under way.", "Wait, or cancel it."));
                let ready = if self.task.is_some() { busy() } else { self.content.ready() };
                let verb = self.verb.as_ref().filter(|_| !self.at_once || self.error.is_some());
                let confirmed =
                    verb.is_some_and(|verb| ui.primary(self.content.verb().unwrap_or(verb), &ready));
                let leave = match (&self.task, &self.verb) {
                    (Some(_), _) => "Cancel",
                    (None, Some(_)) => self.leave,
                    (None, None) => "Close",
                };
                let cancelled = self.can_cancel && ui.action(leave, &Ok(()));
                cancelled.then_some(Answer::Cancel).or(confirmed.then_some(Answer::Confirm))
            })
        });
        buttons.inner.inner
    }
}

fn pressed(ctx: &Context, wanted: Key) -> Option<Modifiers> {
    let is_wanted = |event: &egui::Event| match *event {
        egui::Event::Key { key, pressed: true, repeat: false, modifiers, .. } if key == wanted => {
            Some(modifiers)
        }
        _ => None,
    };
    ctx.input(|input| input.events.iter().find_map(is_wanted))
}

fn is_typing(event: &egui::Event) -> bool {
    matches!(event, egui::Event::Text(_) | egui::Event::Paste(_))
}

/// Before the form is drawn, or the tick box or button that has the focus would take it for a press of its own.
fn take_ctrl_enter(ctx: &Context) -> bool {
    let is_pressed = pressed(ctx, Key::Enter).is_some_and(|with| with.command);
    ctx.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::Enter));
    is_pressed
}
