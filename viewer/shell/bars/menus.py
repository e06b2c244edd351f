"""The bar along the top: the menus, the tabs of the views, and the samples."""

from viewer.base.commands import Command, Submenu
from viewer.language.speech import translate
from viewer.shell.application import Application
from viewer.shell.look import theme, widgets
from viewer.shell.look.fonts import icon
from viewer.shell.look.logo import draw_logo
from viewer.shell.toolkit import imgui
from viewer.shell.view import Shell

_MENU_ROOM = 348.0
"""Kept free for any view's menus, so that the tabs stay put in a narrow window."""
_LOW_WINDOW = 680.0
"""In a lower one, the longest menu needs closer rows."""
_TAB_WIDTH = 92.0
_TAB_HEIGHT = 26.0


def draw_menu_bar(app: Application) -> None:
    imgui.push_style_var_y(imgui.StyleVar_.frame_padding, (theme.MENU_BAR_HEIGHT - theme.FONT_SIZE) / 2)
    imgui.push_style_var(imgui.StyleVar_.window_border_size, 0)
    visible = imgui.begin_main_menu_bar()
    imgui.pop_style_var(2)
    if not visible:
        return
    draw_logo(9, (theme.MENU_BAR_HEIGHT - 24) // 2, 24)
    imgui.set_cursor_pos_x(42)
    with app.guarded_widgets():
        _draw_menus(app)
        imgui.push_item_flag(imgui.ItemFlags_.no_nav, True)  # the menus hold these too
        _draw_tabs(app)
        _draw_samples(app)
        imgui.pop_item_flag()
    imgui.end_main_menu_bar()


def draw_menu_item(app: Shell, command: Command) -> None:
    """One row of a menu; also for a view's context menu."""
    picture = icon(command.icon) if command.icon and isinstance(command.icon, str) else "    "
    label = f"{widgets.literal(widgets.shortened(command.label, 520))}##{command.name}"
    corner = imgui.get_cursor_screen_pos()
    enabled = command.enabled()
    if imgui.internal.menu_item_ex(label, picture, command.shortcut_label, command.is_checked, enabled):
        app.run(command)
    if not isinstance(command.icon, str):
        color = theme.packed(theme.TEXT if enabled else theme.MUTED)
        widgets.draw_icon(command.icon, corner.x + 7, corner.y + theme.FONT_SIZE / 2, color, 14)


def _draw_menus(app: Application) -> None:
    imgui.push_style_var(
        imgui.StyleVar_.item_spacing, (10, 9 if imgui.get_io().display_size.y > _LOW_WINDOW else 6)
    )
    names, keyboard = app.commands.menu_names(), app.keyboard
    for number, name in enumerate(names):
        if keyboard.menu_wanted is not None and keyboard.menu_wanted % len(names) == number:
            keyboard.menu_wanted = None
            imgui.internal.nav_move_request_cancel()
            imgui.open_popup(widgets.label(name))
            widgets.show_keyboard_focus()
        if imgui.begin_menu(widgets.label(name)):
            keyboard.last_menu = number
            for index, group in enumerate(app.commands.menu(name)):
                if index:
                    imgui.separator()
                for entry in group:
                    _draw_entry(app, entry)
            imgui.end_menu()
    imgui.pop_style_var()


def _draw_entry(app: Application, entry: Command | Submenu) -> None:
    if isinstance(entry, Command):
        draw_menu_item(app, entry)
    elif imgui.internal.begin_menu_ex(widgets.label(entry.label), "    "):
        for command in entry.commands:
            draw_menu_item(app, command)
        imgui.end_menu()


def _draw_tabs(app: Application) -> None:
    width = _TAB_WIDTH * len(app.views)
    left = max((imgui.get_window_width() - width) // 2, _MENU_ROOM, imgui.get_cursor_pos_x() + 12)
    top = (theme.MENU_BAR_HEIGHT - _TAB_HEIGHT) / 2
    track = theme.packed(theme.POPUP)
    imgui.get_window_draw_list().add_rect_filled((left, top), (left + width, top + _TAB_HEIGHT), track, 5)
    for index, view in enumerate(app.views):
        command = app.commands[f"view.{view.name.lower()}"]
        imgui.set_cursor_screen_pos((left + index * _TAB_WIDTH, top))
        label = f"{icon(view.icon)}  {view.name}"
        if widgets.button(label, primary=view is app.view, flat=True, size=(_TAB_WIDTH, _TAB_HEIGHT)):
            app.run(command)
        widgets.tooltip(command.tooltip)


def _draw_samples(app: Application) -> None:
    """As many as there is room for, the caption going first; all of them are in the File menu too."""
    samples = [command for command in app.commands if command.menu == "File/Open sample"]
    widths = [widgets.text_width(command.label) + 16 for command in samples]
    right = imgui.get_window_width() - 8
    room = right - imgui.get_cursor_pos_x()
    fewest = len(samples) / 2
    while samples and sum(widths) > room:
        del samples[0], widths[0]
    if len(samples) < fewest:  # a stray name or two would pass for menus
        return
    left, top = right - sum(widths), (theme.MENU_BAR_HEIGHT - _TAB_HEIGHT) / 2
    caption = widgets.text_width("Samples:") + 4
    if samples and sum(widths) + caption <= room:
        place = (left - caption, top + (_TAB_HEIGHT - theme.FONT_SIZE) // 2)
        imgui.get_window_draw_list().add_text(place, theme.packed(theme.MUTED), translate("Samples:"))
    for command, width in zip(samples, widths, strict=True):
        imgui.set_cursor_screen_pos((left, top))
        if widgets.button(f"{command.label}##{command.name}", flat=True, size=(width, _TAB_HEIGHT)):
            app.run(command)
        widgets.tooltip(f"Open the sample {command.label.lower()}")
        left += width
