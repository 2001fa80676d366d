from .opensees.script import opensees_script as opensees_script
