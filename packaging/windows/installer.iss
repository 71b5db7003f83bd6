; The Inno Setup 6 script. bundle.py runs it once dist\shop-planner is built, and gives it the version.

[Setup]
AppId=shop-planner
AppName=Shop Planner
AppVersion={#Version}
DefaultDirName={autopf}\Shop Planner
DisableProgramGroupPage=yes
; Planners seldom have an administrator's rights.
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
SourceDir=..\..
OutputDir=dist
OutputBaseFilename=shop-planner-{#Version}-setup
SetupIconFile=build\icon.ico
UninstallDisplayIcon={app}\Shop Planner.exe
WizardStyle=modern

[Tasks]
Name: desktopicon; Description: "{cm:CreateDesktopIcon}"; Flags: unchecked

[InstallDelete]
; An older version's libraries must not mix with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dist\shop-planner\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Shop Planner"; Filename: "{app}\Shop Planner.exe"
Name: "{autodesktop}\Shop Planner"; Filename: "{app}\Shop Planner.exe"; Tasks: desktopicon

[Registry]
Root: HKA; Subkey: "Software\Classes\.plan"; ValueType: string; ValueData: "ShopPlanner.Plan"; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\ShopPlanner.Plan"; ValueType: string; ValueData: "Shop Planner plan"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\ShopPlanner.Plan\DefaultIcon"; ValueType: string; ValueData: "{app}\Shop Planner.exe,0"
Root: HKA; Subkey: "Software\Classes\ShopPlanner.Plan\shell\open\command"; ValueType: string; ValueData: """{app}\Shop Planner.exe"" ""%1"""

[Run]
Filename: "{app}\Shop Planner.exe"; Description: "{cm:LaunchProgram,Shop Planner}"; Flags: nowait postinstall skipifsilent
