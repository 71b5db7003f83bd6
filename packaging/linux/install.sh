#!/bin/sh
# Add this folder's Shop Planner to your menu, and have it open .plan files. "./install.sh --remove" undoes that.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/shop-planner.desktop
type=$data/mime/packages/shop-planner.xml
icon=$data/icons/hicolor/scalable/apps/shop-planner.svg

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$type" "$icon"
    echo "Shop Planner is gone from the menu. You can now delete $here."
else
    case $here in *[\"\`\$\\%]*)
        echo "Move this folder to a place without any of \" \` \$ \\ % in its name, and try again." >&2
        exit 1
    esac
    mkdir -p "$(dirname "$entry")" "$(dirname "$type")" "$(dirname "$icon")"
    { grep -v '^Exec=' "$here/shop-planner.desktop"; printf 'Exec="%s/planner" %%f\n' "$here"; } >"$entry"
    cp "$here/shop-planner.xml" "$type"
    cp "$here/shop-planner.svg" "$icon"
    echo "Shop Planner is in your menu. Leave this folder where it is."
fi
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
