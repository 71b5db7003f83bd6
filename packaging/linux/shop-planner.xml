<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-shop-plan">
    <comment>Shop Planner plan</comment>
    <icon name="shop-planner"/>
    <glob pattern="*.plan"/>
  </mime-type>
</mime-info>
