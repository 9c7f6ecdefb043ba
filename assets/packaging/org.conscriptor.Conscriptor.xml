<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-conscriptor-bf2">
    <comment>Conscriptor V2 font image</comment>
    <generic-icon name="font-x-generic"/>
    <magic priority="60"><match type="string" offset="0" value="\x89BF2"/></magic>
    <glob pattern="*.bf2"/>
  </mime-type>
  <mime-type type="application/x-bob4-font">
    <comment>BOB-4 font image</comment>
    <generic-icon name="font-x-generic"/>
    <glob pattern="*.b4f"/>
  </mime-type>
  <mime-type type="application/x-bob4-boot-script">
    <comment>BOB-4 boot script</comment>
    <glob pattern="*.b4b"/>
    <glob pattern="*.b4j"/>
  </mime-type>
  <mime-type type="application/x-bob4-configuration">
    <comment>BOB-4 configuration</comment>
    <glob pattern="*.b4c"/>
  </mime-type>
  <mime-type type="application/x-bob4-setup">
    <comment>BOB-4 set-up</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.b4s"/>
  </mime-type>
</mime-info>
