<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-spilework-project">
    <comment>Spilework project</comment>
    <sub-class-of type="application/json"/>
    <icon name="spilework"/>
    <glob pattern="*.spile"/>
  </mime-type>
</mime-info>
