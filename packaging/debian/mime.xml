<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-pricedesk-bundle">
    <comment>Pricedesk bundle</comment>
    <icon name="pricedesk"/>
    <glob pattern="*.pdbundle"/>
  </mime-type>
  <mime-type type="application/x-pricedesk-request">
    <comment>Pricedesk join request</comment>
    <icon name="pricedesk"/>
    <glob pattern="*.pdrequest"/>
  </mime-type>
</mime-info>
