from isobridge.cli.app import main

main()
