<?xml version="1.0" encoding="UTF-8"?>
<widget xmlns="http://www.w3.org/ns/widgets" version="1.0">
  <name>World clock</name>
  <content src="index.html"/>
  <preference name="city" value="Lisbon"/>
  <preference name="zone" value="Europe/Lisbon"/>
</widget>
