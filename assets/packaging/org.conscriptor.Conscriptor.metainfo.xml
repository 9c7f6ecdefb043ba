<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.conscriptor.Conscriptor</id>
  <name>Conscriptor</name>
  <summary>Make and load fonts for video overlay modules</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      Conscriptor turns TrueType fonts, bitmap fonts and pictures into fonts for the BOB-4 video
      overlay module and its older kin, and loads them over a serial port. Glyphs and reticles can be
      drawn by hand, and are previewed over video exactly as the module draws them.
    </p>
    <p>A command line tool does the same work in scripts, and a virtual module stands in for hardware.</p>
  </description>
  <launchable type="desktop-id">org.conscriptor.Conscriptor.desktop</launchable>
  <provides>
    <binary>conscriptor</binary>
    <binary>bobtool</binary>
    <binary>bobsim</binary>
    <mediatype>application/x-conscriptor-bf2</mediatype>
    <mediatype>application/x-bob4-font</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.1.0" date="2026-12-21"/>
  </releases>
</component>
