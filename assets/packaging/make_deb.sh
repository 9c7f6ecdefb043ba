#!/usr/bin/env bash
# Usage: make_deb.sh BUILD_DIR OUT_DIR. Packs a build whose prefix is /usr, and prints the file.
set -euo pipefail
umask 022
build=$(realpath "$1")
out=$(realpath "$2")
work=$build/deb
root=$work/root

rm -rf "$work"
mkdir -p "$root/DEBIAN" "$work/debian"
meson install -C "$build" --no-rebuild --quiet --strip --destdir "$root" >&2
gzip -9n "$root"/usr/share/man/man1/*.1
mv "$root/usr/share/doc/conscriptor/"{LICENSE,copyright}

version=$("$root/usr/bin/bobtool" --version | awk '{print $NF; exit}')
architecture=$(dpkg --print-architecture)
touch "$work/debian/control" # dpkg-shlibdeps insists on one
libraries=$(cd "$work" && dpkg-shlibdeps -O root/usr/bin/* 2>/dev/null)

# No program links GdkPixbuf's SVG loader or the icons, so they are named here.
cat >"$root/DEBIAN/control" <<END
Package: conscriptor
Version: $version
Architecture: $architecture
Maintainer: The Conscriptor authors
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: ${libraries#*=}, librsvg2-common, adwaita-icon-theme
Recommends: fonts-dejavu-core, fonts-wqy-zenhei
Suggests: libglib2.0-dev, libfreetype-dev, libpng-dev, libcjson-dev, zlib1g-dev,
 libfontconfig-dev, libgdk-pixbuf-2.0-dev
Section: graphics
Priority: optional
Description: font toolchain for video overlay modules
 An editor, a compiler and a serial loader of fonts for the BOB-4 and its older
 kin, with a virtual module to try them on, and the headers and static
 libraries of the compiler and the loader.
END
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

package=$out/conscriptor_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$root" "$package" >&2
echo "$package"
