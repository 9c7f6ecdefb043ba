<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/conscriptor/Conscriptor">
    <file>blocks.txt</file>
    <file>style.css</file>
  </gresource>
  <gresource prefix="/org/conscriptor/Conscriptor/icons/scalable/apps">
    <file>org.conscriptor.Conscriptor.svg</file>
  </gresource>
  <gresource prefix="/org/conscriptor/Conscriptor/icons/scalable/actions">
    <file>conscriptor-ellipse-symbolic.svg</file>
    <file>conscriptor-fill-symbolic.svg</file>
    <file>conscriptor-filled-symbolic.svg</file>
    <file>conscriptor-keep-outline-symbolic.svg</file>
    <file>conscriptor-line-symbolic.svg</file>
    <file>conscriptor-mirror-across-symbolic.svg</file>
    <file>conscriptor-mirror-down-symbolic.svg</file>
    <file>conscriptor-pencil-symbolic.svg</file>
    <file>conscriptor-rectangle-symbolic.svg</file>
    <file>conscriptor-select-symbolic.svg</file>
  </gresource>
</gresources>
